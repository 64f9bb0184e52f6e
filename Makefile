# docs/building.md describes each target. Each one first installs the packages it needs.

SCRIPTS = run test test-quick test-race test-mesa test-wine lint generate check-generated check-api baseline dist bench

.PHONY: $(SCRIPTS) pictures

$(SCRIPTS):
	@scripts/$@.sh

pictures:
	@scripts/with-programs.sh scripts/pictures.sh
	@scripts/with-programs.sh scripts/screenshot.sh
