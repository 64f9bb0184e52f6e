package main

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/skies"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/scene/volume"
	"github.com/multum/multum/texture"
)

// sceneFlags change the scene that is loaded.
type sceneFlags struct {
	Env          string          `group:"Scene" placeholder:"FILE" help:"The sky: a panorama, a cube map, a folder baked by texbake env, or sky:day (default), sky:studio, sky:sunset, sky:overcast or sky:night."`
	EnvLayout    scene.SkyLayout `group:"Scene" placeholder:"LAYOUT" help:"How the sky's picture is laid out: auto (the default), panorama, horizontal-cross, horizontal-tee, vertical-cross, vertical-cross-upright, horizontal-strip, vertical-strip, 3x2 or 2x3."`
	Up           upAxis          `group:"Scene" placeholder:"AXIS" help:"The model's axis that points up: +x, -x, +y, -y, +z or -z. By default +y, or +z for an STL or .vox file."`
	Variant      string          `group:"Scene" placeholder:"NAME" help:"A material variant of a glTF model."`
	Shape        *shape.Kind     `group:"Scene" placeholder:"SHAPE" help:"What a folder or one texture is shown on: sphere (default), plane, cube, cylinder, torus or cone."`
	UVScale      repeats         `group:"Scene" name:"uv-scale" placeholder:"N" help:"Repeat the maps of a folder, or one texture, N times as often."`
	Height       string          `group:"Scene" placeholder:"FILE" help:"A height map for every material."`
	Displacement *distance       `group:"Scene" placeholder:"UNITS" help:"The distance from black to white of every height map. Mid-grey does not move."`
	Volume       string          `group:"Scene" placeholder:"FILE" help:"A 3D texture to carve every mesh from: KTX2, DDS or raw RGB."`
	VolumeSize   volumeSize      `group:"Scene" placeholder:"WxHxD" help:"The size of a raw volume that is not a cube."`
	Density      *density        `group:"Scene" placeholder:"X" help:"Multiplies the density of fog from an OpenVDB file, which is extinction per world unit."`
	SphereMap    string          `group:"Scene" placeholder:"FILE" help:"A photograph of a ball that colours every surface by its normal."`
}

func (f *sceneFlags) loadOptions(console *cli.Console) load.Options {
	return load.Options{
		LoadOptions: scene.LoadOptions{
			Warn:    func(message string) { console.Warnf("%s", message) },
			Note:    func(message string) { console.Notef("%s", message) },
			Variant: f.Variant,
		},
		Up: scene.Axis(f.Up), UVScale: float32(f.UVScale),
		Shape: f.Shape, Height: f.Height, Displacement: (*float32)(f.Displacement), Volume: f.Volume, VolumeSize: f.VolumeSize,
		Density: (*float32)(f.Density), SphereMap: f.SphereMap, Environment: f.Env, EnvironmentLayout: f.EnvLayout,
	}
}

// pictureFlags say how the scene is drawn.
type pictureFlags struct {
	Size      pictureSize `group:"Camera" default:"${size=1280x720}" placeholder:"WxH" help:"The picture's size in pixels (default ${size=1280x720})."`
	Eye       *point      `group:"Camera" placeholder:"X,Y,Z" help:"Where the camera is."`
	Target    *point      `group:"Camera" placeholder:"X,Y,Z" help:"What the camera looks at."`
	FOV       *float32    `group:"Camera" placeholder:"DEGREES" help:"The vertical field of view (default 40)."`
	Camera    string      `group:"Camera" placeholder:"NAME|INDEX" help:"Look through one of the model's own cameras."`
	Time      *float64    `group:"Camera" placeholder:"SECONDS" help:"The moment shown."`
	Animation animation   `group:"Camera" help:"Play the model's first animation, or another with --animation=NAME|INDEX."`

	Background   background            `group:"Picture" placeholder:"WHAT" help:"env (default), transparent or #rrggbb."`
	EnvRotation  *float32              `group:"Picture" placeholder:"DEGREES" help:"Turn the sky about the vertical."`
	EnvBlur      *float32              `group:"Picture" placeholder:"0..1" help:"Blur the sky behind the scene, but not its light or reflections."`
	Tonemap      renderer.Tonemap      `group:"Picture" placeholder:"CURVE" help:"neutral (default), aces or none."`
	Exposure     float32               `group:"Picture" placeholder:"EV" help:"Stops brighter."`
	AA           renderer.AA           `group:"Picture" name:"aa" placeholder:"MODE" help:"Anti-aliasing: msaa (default), none, ssaa2 or ssaa4."`
	View         renderer.View         `group:"Picture" placeholder:"VIEW" help:"shaded (default), base-color, normal, roughness, metallic, occlusion, emissive, uv, mip, depth or wireframe."`
	Filter       scene.Filter          `group:"Picture" placeholder:"MODE" help:"One filter for every map: nearest, bilinear, nearest-mip, bilinear-mip, nearest-mip-linear, trilinear, aniso2, aniso4, aniso8, aniso16, bspline, mitchell, lanczos, ripmap, feline or ewa."`
	Compare      []scene.Filter        `group:"Picture" placeholder:"MODE" help:"Split the picture into a labelled part for each filter."`
	Wrap         []texture.Wrap        `group:"Picture" placeholder:"U[,V]" help:"Wrap modes for every map: repeat, mirror, clamp or border."`
	Tessellation renderer.Tessellation `group:"Picture" placeholder:"PATH" help:"auto (default), hardware, compute or off."`
	Renderer     *renderer.Method      `group:"Picture" placeholder:"METHOD" help:"raster, trace or path. By default, the one that a scene file names, or else raster."`
	SkyShadows   *string               `group:"Picture" enum:"on,off" placeholder:"on|off" help:"Whether objects block the sky's light in the rasteriser (default on)."`
	Ground       string                `group:"Picture" enum:"auto,off,shadow,grid" default:"auto" placeholder:"KIND" help:"What a model stands on: auto (default), off, shadow or grid. Auto is shadow unless --env names a file or --background is given."`
	Voxels       *int                  `group:"Picture" placeholder:"N" help:"Show the meshes as voxels, N along their longest side, up to 8192."`
	Samples      int                   `group:"Picture" placeholder:"N" help:"Rays a pixel (default 16 for --renderer trace, 64 for path)."`
	Bounces      int                   `group:"Picture" placeholder:"N" help:"How often a traced ray goes on from a surface (default 10 for trace, 16 for path)."`
	Denoise      *bool                 `group:"Picture" negatable:"" help:"Filter the noise out of a picture by --renderer path."`
}

// Validate is called by the parser, so its errors are wrong usage.
func (f *pictureFlags) Validate() error {
	switch {
	case len(f.Wrap) > 2:
		return errors.New("--wrap takes one mode, or one for U and one for V")
	case len(f.Compare) == 1:
		return errors.New("--compare takes at least two filter modes; use --filter for one")
	case f.FOV != nil && !(*f.FOV > 0 && *f.FOV < 180):
		return fmt.Errorf("--fov %v must be between 0 and 180", *f.FOV)
	case f.Eye != nil && f.Target != nil && *f.Eye == *f.Target:
		return errors.New("--eye and --target are the same point")
	case f.Time != nil && !finite(*f.Time):
		return fmt.Errorf("--time %v must be a finite number", *f.Time)
	case !(math.Abs(float64(f.Exposure)) <= 64):
		return fmt.Errorf("--exposure %v must be from -64 to 64", f.Exposure)
	case f.EnvRotation != nil && !finite(float64(*f.EnvRotation)):
		return fmt.Errorf("--env-rotation %v must be a finite number", *f.EnvRotation)
	case f.EnvBlur != nil && !(*f.EnvBlur >= 0 && *f.EnvBlur <= 1):
		return fmt.Errorf("--env-blur %v must be from 0 to 1", *f.EnvBlur)
	case f.Voxels != nil && (*f.Voxels < 0 || *f.Voxels > scene.MaxVoxelSide):
		return fmt.Errorf("--voxels %d must be from 1 to %d, or 0 for meshes", *f.Voxels, scene.MaxVoxelSide)
	case f.Samples < 0 || f.Samples > renderer.MaxSamples:
		return fmt.Errorf("--samples %d must be from 1 to %d", f.Samples, renderer.MaxSamples)
	case f.Bounces < 0 || f.Bounces > renderer.MaxBounces:
		return fmt.Errorf("--bounces %d must be from 1 to %d", f.Bounces, renderer.MaxBounces)
	}
	return nil
}

// options applies --camera, --voxels and the flags of the sky to a scene, and returns the renderer's options for it.
func (f *pictureFlags) options(s *scene.Scene, console *cli.Console) (options renderer.Options, err error) {
	options = renderer.Options{
		Width: f.Size[0], Height: f.Size[1], Background: f.Background.color, Tonemap: f.Tonemap, Exposure: f.Exposure, AA: f.AA, View: f.View,
		Filter: f.Filter, Compare: f.Compare, Tessellation: f.Tessellation, Samples: f.Samples, Bounces: f.Bounces,
		SkyShadows: *cmp.Or(f.SkyShadows, &s.Preferred.SkyShadows) != "off", Denoise: *cmp.Or(f.Denoise, &s.Preferred.Denoise),
		Warn: func(message string) { console.Warnf("%s", message) },
	}
	if options.Method, err = flagOrPreference(f.Renderer, s.Preferred.Renderer); err != nil {
		return options, err
	}
	if err = options.Ground.UnmarshalText([]byte(f.ground(s))); err != nil {
		return options, err
	}
	if f.EnvRotation != nil {
		s.Environment.Rotation = geom.Radians(*f.EnvRotation)
	}
	s.Environment.Blur = *cmp.Or(f.EnvBlur, &s.Environment.Blur)
	if len(f.Wrap) > 0 {
		options.Wrap = &[2]texture.Wrap{f.Wrap[0], f.Wrap[len(f.Wrap)-1]}
	}
	if f.Camera != "" {
		if s.Camera, err = pick("camera", f.Camera, cameras(s.Nodes), func(n *scene.Node) string { return n.Name }); err != nil {
			return options, err
		}
	}
	if f.Animation != "" {
		options.Animation, err = pick("animation", string(f.Animation), s.Animations, func(a *scene.Animation) string { return a.Name })
	}
	if n := *cmp.Or(f.Voxels, &s.Preferred.Voxels); n > 0 && err == nil {
		if volume.Voxelize(s, n, options.Animation, *cmp.Or(f.Time, &s.Time)) == nil {
			console.Warnf("the scene has no mesh to turn into voxels")
		} else if options.Animation == nil {
			s.Animations = nil // voxels hold one pose, so the window and --frames have nothing to play
		}
	}
	return options, err
}

// ground settles what auto means. A sky or a background of the user's own is left as it is.
func (f *pictureFlags) ground(s *scene.Scene) string {
	switch {
	case f.Ground != "auto":
		return f.Ground
	case s.Preferred.Ground != "auto":
		return cmp.Or(s.Preferred.Ground, "off")
	case f.Background.given || s.Environment.Path != "" || s.Environment.Image != nil && !strings.HasPrefix(s.Environment.Image.Name, skies.Prefix):
		return "off"
	}
	return "shadow"
}

// flagOrPreference returns a flag's value if it is given, or else the value that a scene prefers, or else zero.
func flagOrPreference[T any, Pointer interface {
	*T
	encoding.TextUnmarshaler
}](flag Pointer, preferred string) (value T, err error) {
	if flag != nil {
		return *flag, nil
	}
	if preferred != "" {
		err = Pointer(&value).UnmarshalText([]byte(preferred))
	}
	return value, err
}

// frame returns the moment and the camera that the flags ask for.
func (f *pictureFlags) frame(s *scene.Scene, r *renderer.Renderer) renderer.Frame {
	time := *cmp.Or(f.Time, &s.Time)
	return renderer.Frame{Time: time, Camera: new(f.cameraAt(s, r, time))}
}

func (f *pictureFlags) cameraAt(s *scene.Scene, r *renderer.Renderer, time float64) renderer.Camera {
	camera := r.CameraAt(time, geom.Radians(*cmp.Or(f.FOV, new(float32))))
	if f.Eye != nil || f.Target != nil {
		camera.Up = geom.Vec3{}
	}
	if f.Eye != nil {
		camera.Eye = s.FromFile(*f.Eye)
	}
	if f.Target != nil {
		camera.Target = s.FromFile(*f.Target)
	}
	return camera
}

func cameras(nodes []*scene.Node) (found []*scene.Node) {
	for _, node := range nodes {
		if node.Camera != nil {
			found = append(found, node)
		}
		found = append(found, cameras(node.Children)...)
	}
	return found
}

// pick finds an item by its name, or else by its index.
func pick[T any](what, want string, items []*T, name func(*T) string) (*T, error) {
	if i := slices.IndexFunc(items, func(item *T) bool { return name(item) == want }); i >= 0 {
		return items[i], nil
	}
	if i, err := strconv.Atoi(want); err == nil && i >= 0 && i < len(items) {
		return items[i], nil
	}
	if len(items) == 0 {
		return nil, fmt.Errorf("the scene has no %s", what)
	}
	choices := make([]string, len(items))
	for i, item := range items {
		// A reader calls what has no name by its place in the file, which is not its index here.
		if choices[i] = strconv.Itoa(i); name(item) != "" && !strings.HasPrefix(name(item), "#") {
			choices[i] += fmt.Sprintf(" (%q)", name(item))
		}
	}
	if _, err := strconv.Atoi(want); err != nil {
		want = strconv.Quote(want)
	}
	if len(items) == 1 {
		return nil, fmt.Errorf("the scene has no %s %s: its only one is %s %s", what, want, what, choices[0])
	}
	return nil, fmt.Errorf("the scene has no %s %s: use one of %s", what, want, strings.Join(choices, ", "))
}
