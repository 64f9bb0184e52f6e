package snapshot

import "testing"

type thing struct {
	On     bool
	Size   float64
	Other  *thing
	Values []float32
}

func TestEachKindOfChangeIsNoticed(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*thing)
		want   bool
	}{
		"nothing":          {func(*thing) {}, false},
		"the same value":   {func(v *thing) { v.Size = 2 }, false},
		"behind a pointer": {func(v *thing) { v.Other.Size = 1 }, false},
		"a field":          {func(v *thing) { v.On = true }, true},
		"a pointer":        {func(v *thing) { v.Other = &thing{} }, true},
		"an element":       {func(v *thing) { v.Values[1] = 7 }, true},
		"a length":         {func(v *thing) { v.Values = v.Values[:1] }, true},
	} {
		all := []*thing{{}, {Size: 2, Other: &thing{}, Values: []float32{1, 2}}}
		seen := TakeList(all)
		if c.change(all[1]); seen.Differs(all) != c.want {
			t.Errorf("%s: differs is %v", name, !c.want)
		}
		if !SameList(all, []*thing{all[0], all[1]}) || SameList(all, all[:1]) || SameList(all, []*thing{all[1], all[0]}) || !SameList(nil, all[:0]) {
			t.Error("lists of pointers are compared wrongly")
		}
		if !seen.Differs(all[:1]) || !seen.Differs([]*thing{{}, all[1]}) {
			t.Errorf("%s: another list passes for the same", name)
		}
	}
}
