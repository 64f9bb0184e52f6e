package panel

import (
	"cmp"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// listedTexture is one row of the Textures section.
type listedTexture struct {
	renderer.Texture
	source *scene.Image
	users  []int    // materials
	roles  []string // that it has in those
}

func (p *Panel) texturesSection(s *Stage, area image.Rectangle) {
	if s.listed == nil {
		s.listTextures()
	}
	var total int64
	for _, t := range s.listed {
		total += t.Memory
	}
	p.Within(p.Pad(area, ui.Margin, 0), func() {
		if len(s.listed) == 0 {
			p.Row(8)
			p.Note("This scene has no textures.")
			return
		}
		p.Text(p.Heading(Counted(len(s.listed), "texture")), memory.InUnits(total)+" with mips", ui.Small.At(ui.Right))
		area.Min.Y = area.Max.Y - p.Room().Y
	})
	p.List("textures", p.Pad(area, 4, 0), len(s.listed), p.Px(80), func(i int, row image.Rectangle) { p.textureRow(s, i, row) })
}

func (p *Panel) textureRow(s *Stage, i int, row image.Rectangle) {
	listed := s.listed[i]
	name, users := ImageName(listed.source), s.userNames(listed.users)
	t := p.Sense(listed.source, row)
	if t.Over {
		p.Box(row, ui.Rule, ui.Corner)
		p.Hint = "Inspect " + name
	}
	if t.Clicked {
		s.changes.Inspect = listed.source
	}
	row = p.Pad(row, 8, 6)
	p.Thumbnail(ui.CutLeft(&row, row.Dy()), s.thumbnail(listed.source), false)
	ui.CutLeft(&row, p.Px(8))
	p.Within(row, func() {
		p.Text(p.Row(19), name, ui.Value)
		facts, bytes := p.Row(16), memory.InUnits(listed.Memory)
		p.Text(ui.CutRight(&facts, p.Width(bytes, ui.Small)), bytes, ui.Small.In(ui.Plain))
		if listed.Image != nil {
			desc := listed.Image.Desc()
			p.Text(facts, strings.ReplaceAll(desc.Shape.String(), "x", "×")+"  "+formatName(desc.Format), ui.Small.In(ui.Plain))
		}
		if len(listed.roles) > 0 {
			p.Text(p.Row(16), sentence(strings.Join(listed.roles, ", ")), ui.Small)
		}
		p.Text(p.Row(16), users, ui.Small)
	})
}

// userNames names the first material, and counts the rest.
func (s *Stage) userNames(materials []int) string {
	switch len(materials) {
	case 0:
		return "in an effect or a light"
	case 1:
		return "in " + s.materialName(materials[0])
	}
	return fmt.Sprintf("in %s and %d more", s.materialName(materials[0]), len(materials)-1)
}

// listTextures puts the largest first.
func (s *Stage) listTextures() {
	rows := map[*scene.Image]*listedTexture{}
	for source, held := range s.textures {
		rows[source] = &listedTexture{Texture: held, source: source}
	}
	firstUse := map[*scene.Image]int{}
	for i, m := range s.materials {
		for _, slot := range filledSlots(m) {
			for _, source := range tilesOf(slot.Map.Image) {
				if row := rows[source]; row != nil {
					if !slices.Contains(row.users[max(0, len(row.users)-1):], i) { // they come in order
						row.users = append(row.users, i)
					}
					if role := slotName(slot); !slices.Contains(row.roles, role) {
						row.roles = append(row.roles, role)
					}
					firstUse[source] = cmp.Or(firstUse[source], 1+len(firstUse))
				}
			}
		}
	}
	s.listed = make([]listedTexture, 0, len(rows))
	for _, row := range rows {
		s.listed = append(s.listed, *row)
	}
	slices.SortFunc(s.listed, func(a, b listedTexture) int {
		return cmp.Or(cmp.Compare(b.Memory, a.Memory), firstUse[a.source]-firstUse[b.source], cmp.Compare(a.source.Name, b.source.Name))
	})
}

// ImageName leaves out the path of the model that an image is a part of, which the glTF reader puts after " of ".
func ImageName(image *scene.Image) string {
	ending := strings.ToLower(image.Name[max(0, len(image.Name)-len(".gltf")):])
	if ending == ".gltf" || strings.HasSuffix(ending, ".glb") {
		own, _, _ := strings.Cut(image.Name, " of ")
		return nameOr(own, "Image", 0)
	}
	return cmp.Or(image.Name, "Image")
}

func filledSlots(m *scene.Material) []slots.Slot {
	return slices.DeleteFunc(slots.Maps(m), func(slot slots.Slot) bool { return slot.Map.Image == nil })
}

// tilesOf returns an image, and then its UDIM tiles in order.
func tilesOf(image *scene.Image) []*scene.Image {
	all := []*scene.Image{image}
	if image.UDIM != nil {
		for _, number := range slices.Sorted(maps.Keys(image.UDIM.Tiles)) {
			all = append(all, image.UDIM.Tiles[number])
		}
	}
	return all
}

// thumbnail draws from the renderer's own mips, so it takes no time to make. A volume has none.
func (s *Stage) thumbnail(source *scene.Image) overlay.Picture {
	for _, tile := range tilesOf(source) {
		if held := s.textures[tile].Image; held != nil && held.Desc().Shape.Depth == 0 {
			return overlay.Picture{Image: held}
		}
	}
	return overlay.Picture{}
}

func slotName(slot slots.Slot) string {
	name := cmp.Or(slot.Key, strings.Replace(slot.Name, "Map", " ", 1), "volume")
	return strings.TrimSpace(strings.NewReplacer("_map", "", "color", "colour", "_", " ").Replace(name))
}

var shortFormats = strings.NewReplacer("R8G8B8A8", "RGBA8", "R16G16B16A16", "RGBA16", "R32G32B32A32", "RGBA32", "R8G8", "RG8", "R16G16", "RG16",
	"_UNORM", "", "_BLOCK", "", "_SFLOAT", "F", "_SRGB", " sRGB", "_", " ")

// formatName is Vulkan's name as an artist knows it.
func formatName(f texture.Format) string { return shortFormats.Replace(f.String()) }
