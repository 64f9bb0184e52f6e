package panel

import (
	"math"
	"testing"

	"github.com/multum/multum/scene"
)

func TestTheNextSceneKeepsOnlyWhatWasDoneToTheSky(t *testing.T) {
	u := newUser(t, &scene.Scene{Environment: scene.Environment{Path: "barn.hdr", Exposure: -3, Blur: 0.5}})
	u.click("Light")
	u.slide("Rotation", -1)
	if changes, env := u.TakeChanges(), u.Scene.Environment; math.Abs(float64(env.Rotation)+math.Pi) > 0.01 || changes.Surroundings || !changes.Picture {
		t.Errorf("sky %+v, changes %+v", env, changes)
	}
	if u.slide("Brightness", 1); u.Scene.Environment.Exposure != 2 || !u.TakeChanges().Surroundings {
		t.Errorf("five stops up from -3 gave %+v", u.Scene.Environment)
	}
	next := NewStage(&scene.Scene{Environment: scene.Environment{Exposure: 1}}, nil, nil, u.Sky)
	if got, want := next.Scene.Environment, (scene.Environment{Rotation: u.Scene.Environment.Rotation, Exposure: 6}); got != want {
		t.Errorf("the next scene has the sky %+v, want %+v", got, want)
	}
}

func TestAChosenSkyShowsOnceItIsReady(t *testing.T) {
	own := scene.Environment{Path: "skies/barn.hdr", Exposure: -3}
	u := newUser(t, &scene.Scene{Environment: own})
	env := &u.Scene.Environment
	u.click("Light", "Night")
	night := u.WantedSky()
	u.click("Sunset")
	if u.SettleSky(night, true); *env != own || u.TakeChanges().Picture {
		t.Errorf("a sky that is no longer wanted gave %+v", env)
	}
	if u.SettleSky(u.WantedSky(), true); env.Path != "" || env.Image.Name != "sky:sunset" || env.Exposure != 0 || !u.TakeChanges().Surroundings || u.WantedSky() != nil {
		t.Errorf("sky %+v", env)
	}
	if next := NewStage(new(scene.Scene), nil, nil, u.Sky); next.Scene.Environment != *env || next.WantedSky() != nil {
		t.Errorf("the next scene has the sky %+v", next.Scene.Environment)
	}
	u.click("barn.hdr")
	if u.SettleSky(u.WantedSky(), false); env.Path != "" || u.WantedSky() != nil {
		t.Errorf("a sky that failed gave %+v, or is still wanted", env)
	}
	u.click("barn.hdr")
	if u.SettleSky(u.WantedSky(), true); *env != own {
		t.Errorf("sky %+v, want the scene's own again", env)
	}
}
