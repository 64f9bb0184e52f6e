package spirv

import (
	"maps"
	"slices"
)

// pointerWords gives, for each instruction that can use a resource, the first and the last word that may name one.
var pointerWords = map[uint32][2]int{
	opFunctionCall: {4, 0xffff},
	60:             {3, 3},      // OpImageTexelPointer
	61:             {3, 3},      // OpLoad
	62:             {1, 2},      // OpStore
	63:             {1, 2},      // OpCopyMemory
	65:             {3, 3},      // OpAccessChain
	66:             {3, 3},      // OpInBoundsAccessChain
	67:             {3, 3},      // OpPtrAccessChain
	68:             {3, 3},      // OpArrayLength
	83:             {3, 3},      // OpCopyObject
	169:            {4, 5},      // OpSelect
	245:            {3, 0xffff}, // OpPhi
}

// dropUnused takes out the resources that only pruned functions used, so that
// a feature which a pipeline lacks takes none of its descriptors either.
//
// Uniform blocks stay, so that each keeps its place: lavapipe 22.3 crashes if the fourth of a stage alone decides a branch.
func (f *freezer) dropUnused(before, statements []statement) []statement {
	unused := f.resourcesIn(before)
	for id := range f.resourcesIn(statements) {
		delete(unused, id)
	}
	maps.DeleteFunc(unused, func(id uint32, _ bool) bool { return word(f.definitions[id].operands, 0) == storageUniform })
	for i, s := range statements {
		if s.op() == opEntryPoint {
			listed := min(3+len(literal(after(s, 3)))/4+1, len(s)) // the interface follows the name
			variables := slices.DeleteFunc(slices.Clone(s[listed:]), func(id uint32) bool { return unused[id] })
			statements[i] = newStatement(opEntryPoint, slices.Concat(s[1:listed], variables)...)
		}
	}
	return slices.DeleteFunc(statements, func(s statement) bool {
		return (s.op() == opName || s.op() == opDecorate) && unused[word(s, 1)] || s.op() == opVariable && unused[word(s, 2)]
	})
}

// resourcesIn returns the variables with a binding that some statements use.
func (f *freezer) resourcesIn(statements []statement) map[uint32]bool {
	used := map[uint32]bool{}
	for _, s := range statements {
		words, uses := pointerWords[s.op()]
		for i := words[0]; uses && i <= min(words[1], len(s)-1); i++ {
			if _, bound := f.decoration(s[i], decorationBinding); bound {
				used[s[i]] = true
			}
		}
	}
	return used
}
