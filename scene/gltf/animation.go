package gltf

import (
	"fmt"

	"github.com/multum/multum/scene"
)

type animationJSON struct {
	Name     string
	Channels []channelJSON
	Samplers []struct {
		Input, Output integer
		Interpolation string
	}
}

type channelJSON struct {
	Sampler integer
	Target  struct {
		Node *integer
		Path string
	}
}

var (
	interpolations = map[string]scene.Interpolation{
		"": scene.InterpolationLinear, "LINEAR": scene.InterpolationLinear,
		"STEP": scene.InterpolationStep, "CUBICSPLINE": scene.InterpolationCubic,
	}
	animatedPaths = map[string]struct {
		property scene.Property
		usage    usage
	}{
		"translation": {scene.PropertyTranslation, positionUsage},
		"rotation":    {scene.PropertyRotation, rotationUsage},
		"scale":       {scene.PropertyScale, positionUsage},
		"weights":     {scene.PropertyWeights, usage{types: "SCALAR", fraction: true}},
	}
)

// animations keeps the file's order, and the channels that drive nodes of the scene.
func (r *reader) animations() (all []*scene.Animation, err error) {
	for index := range integer(len(r.Animations)) {
		animation, err := with("animation", r.Animations, index, animationJSON{}, func(j *animationJSON) (*scene.Animation, error) {
			animation := &scene.Animation{Name: j.Name}
			for i, c := range j.Channels {
				channel, err := r.channel(j, c)
				if err != nil {
					return nil, fmt.Errorf("channel %d: %w", i, err)
				}
				if channel != nil {
					animation.Channels = append(animation.Channels, *channel)
				}
			}
			return animation, nil
		})
		if err != nil {
			return nil, err
		}
		all = append(all, animation)
	}
	return all, nil
}

// channel returns nil for a channel that moves nothing in the scene.
func (r *reader) channel(j *animationJSON, c channelJSON) (*scene.AnimationChannel, error) {
	path, known := animatedPaths[c.Target.Path]
	if !known || c.Target.Node == nil { // an extension's
		return nil, nil
	}
	node := r.nodes[*c.Target.Node]
	if node == nil {
		return nil, checkIndex("node", *c.Target.Node, len(r.Nodes))
	}
	if node.Matrix != nil && path.property != scene.PropertyWeights {
		r.warnf("node %d has a matrix, so it cannot be animated", *c.Target.Node)
		return nil, nil
	}
	if err := checkIndex("sampler", c.Sampler, len(j.Samplers)); err != nil {
		return nil, err
	}
	sampler := j.Samplers[c.Sampler]
	interpolation, known := interpolations[sampler.Interpolation]
	if !known {
		return nil, fmt.Errorf("interpolation %.20q is unknown", sampler.Interpolation)
	}
	times, err := r.readFloats(sampler.Input, usage{types: "SCALAR"})
	if err != nil {
		return nil, fmt.Errorf("input: %w", err)
	}
	values, err := r.readFloats(sampler.Output, path.usage)
	if err != nil {
		return nil, fmt.Errorf("output: %w", err)
	}
	if len(times) == 0 {
		return nil, nil
	}
	return &scene.AnimationChannel{Node: node, Property: path.property, Interpolation: interpolation, Times: times, Values: values}, nil
}
