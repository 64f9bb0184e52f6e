package overlay

import (
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/image/font/opentype"
)

// systemFontFiles are where desktops keep fonts for the scripts that the Go fonts lack, such as Chinese, Japanese and Korean.
var systemFontFiles = []string{
	"/usr/share/fonts/*/NotoSansCJK-Regular.ttc",
	"/usr/share/fonts/*/*/NotoSansCJK-Regular.ttc",
	"/usr/share/fonts/*/*/DroidSansFallback*.ttf",
	"/usr/share/fonts/*/*/wqy-*.ttc",
	"/usr/share/fonts/*/DejaVuSans.ttf",
	"/usr/share/fonts/*/*/DejaVuSans.ttf",
	"/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
	"/System/Library/Fonts/Hiragino Sans GB.ttc",
	"${WINDIR}/Fonts/msyh.ttc",
	"${WINDIR}/Fonts/YuGothR.ttc",
	"${WINDIR}/Fonts/malgun.ttf",
	"${WINDIR}/Fonts/segoeui.ttf",
}

// systemFonts opens those that there are, when a letter is first missed. They stay open, and are read glyph by glyph.
var systemFonts = sync.OnceValue(func() (fonts []*opentype.Font) {
	for _, pattern := range systemFontFiles {
		paths, _ := filepath.Glob(os.ExpandEnv(pattern)) // a bad pattern finds nothing
		for _, path := range paths {
			if typeface := openFont(path); typeface != nil {
				fonts = append(fonts, typeface)
			}
		}
	}
	return fonts
})

func openFont(path string) *opentype.Font {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	if collection, err := opentype.ParseCollectionReaderAt(file); err == nil {
		if first, err := collection.Font(0); err == nil {
			return first
		}
	}
	_ = file.Close() // it was only read
	return nil
}

func systemFontWith(r rune) *opentype.Font {
	for _, typeface := range systemFonts() {
		if has(typeface, r) {
			return typeface
		}
	}
	return nil
}
