package spirv

import "slices"

// prune drops the calls in blocks that constants make unreachable, and then the
// functions that nothing calls. It leaves the control flow as it is, and so valid.
func (f *freezer) prune(statements []statement) []statement {
	functions := map[uint32][]statement{}
	var header []statement
	var order, pending []uint32
	for _, s := range statements {
		if s.op() == opEntryPoint {
			pending = append(pending, word(s, 2))
		}
		if s.op() == opFunction {
			order = append(order, word(s, 2))
		}
		if last := len(order) - 1; last < 0 {
			header = append(header, s)
		} else {
			functions[order[last]] = append(functions[order[last]], s)
		}
	}

	called := map[uint32]bool{}
	for len(pending) > 0 {
		id := pending[0]
		if pending = pending[1:]; !called[id] {
			called[id] = true
			var callees []uint32
			functions[id], callees = f.dropDeadCalls(functions[id])
			pending = append(pending, callees...)
		}
	}

	var bodies []statement
	for _, id := range order {
		if called[id] {
			bodies = append(bodies, functions[id]...)
		}
	}
	dropped := f.results(statements[len(header):])
	for id := range f.results(bodies) {
		delete(dropped, id)
	}
	// A name or decoration must not outlive what it is on.
	header = slices.DeleteFunc(header, func(s statement) bool {
		return (s.op() == opName || s.op() == opDecorate) && dropped[word(s, 1)]
	})
	return append(header, bodies...)
}

// results returns the ids that instructions in functions define. All but labels give a type first.
func (f *freezer) results(statements []statement) map[uint32]bool {
	ids := map[uint32]bool{}
	for _, s := range statements {
		if first := f.definitions[word(s, 1)].op; s.op() == opLabel {
			ids[word(s, 1)] = true
		} else if first >= opTypeVoid && first <= opTypePointer || first == opTypeAccelerationStructure {
			ids[word(s, 2)] = true
		}
	}
	return ids
}

func (f *freezer) dropDeadCalls(function []statement) (kept []statement, callees []uint32) {
	successors := map[uint32][]uint32{}
	var entry, block uint32
	for _, s := range function {
		switch s.op() {
		case opLabel:
			if block = word(s, 1); entry == 0 {
				entry = block
			}
		case opBranch, opSwitch: // a case's number may be taken for a label, which only keeps more
			successors[block] = s[1:]
		case opBranchConditional:
			successors[block] = []uint32{word(s, 2), word(s, 3)}
			if value, ok := f.known[word(s, 1)]; ok {
				successors[block] = []uint32{word(s, 3-int(min(value, 1)))}
			}
		}
	}
	reached := map[uint32]bool{}
	for pending := []uint32{entry}; len(pending) > 0; pending = pending[1:] {
		if !reached[pending[0]] {
			reached[pending[0]] = true
			pending = append(pending, successors[pending[0]]...)
		}
	}
	for _, s := range function {
		switch {
		case s.op() == opLabel:
			block = word(s, 1)
		case s.op() != opFunctionCall:
		case reached[block]:
			callees = append(callees, word(s, 3))
		case f.definitions[word(s, 1)].op == opTypeVoid:
			continue
		default:
			s = newStatement(opUndef, word(s, 1), word(s, 2))
		}
		kept = append(kept, s)
	}
	return kept, callees
}
