package spirv

import "slices"

const (
	opUndef             = 1
	opConstantTrue      = 41
	opConstantFalse     = 42
	opSpecConstantOp    = 52
	opFunction          = 54
	opFunctionCall      = 57
	opTypeVoid          = 19
	opLabel             = 248
	opBranch            = 249
	opBranchConditional = 250
	opSwitch            = 251
)

// statement is one whole instruction, header word first.
type statement []uint32

func (s statement) op() uint32 { return s[0] & 0xffff }

func newStatement(op uint32, operands ...uint32) statement {
	return append(statement{uint32(len(operands)+1)<<16 | op}, operands...)
}

// Freeze returns the module's code with values, by constant id, built in, and
// without the functions and resources that those values leave unused.
//
// A driver would do this itself, in principle. SwiftShader instead compiles and
// runs both sides of a branch on a specialisation constant, and others inline
// every function before they find that most are dead.
func (m *Module) Freeze(values map[uint32]uint32) []uint32 {
	f := freezer{Module: m, values: values, known: map[uint32]uint32{}, unfrozen: map[uint32]bool{}}
	var statements []statement
	for at := 5; at < len(m.Code); at += int(m.Code[at] >> 16) {
		s := statement(m.Code[at : at+int(m.Code[at]>>16)])
		if s.op() != opDecorate || word(s, 2) != decorationSpecID {
			statements = append(statements, f.freeze(s))
		}
	}
	code := slices.Clone(m.Code[:5])
	for _, s := range f.dropUnused(statements, f.prune(statements)) {
		code = append(code, s...)
	}
	return code
}

type freezer struct {
	*Module
	values   map[uint32]uint32
	known    map[uint32]uint32 // the value of each 32-bit or boolean constant
	unfrozen map[uint32]bool   // constants that are left for the driver to work out
}

func (f *freezer) freeze(s statement) statement {
	resultType, id := word(s, 1), word(s, 2)
	var value uint32
	switch op := s.op(); op {
	case opConstantTrue, opSpecConstantTrue:
		value = 1
	case opConstantFalse, opSpecConstantFalse:
	case opConstant, opSpecConstant:
		if len(s) != 4 { // a wider number keeps its default
			return newStatement(opConstant, s[1:]...)
		}
		value = s[3]
	case opSpecConstantComposite:
		if f.unfrozen[id] = slices.ContainsFunc(after(s, 3), func(part uint32) bool { return f.unfrozen[part] }); f.unfrozen[id] {
			return s
		}
		return newStatement(opConstantComposite, s[1:]...)
	case opSpecConstantOp:
		var ok bool
		if value, ok = f.evaluate(word(s, 3), after(s, 4)); !ok {
			f.unfrozen[id] = true
			return s
		}
	default:
		return s
	}
	if specID, ok := f.decoration(id, decorationSpecID); ok {
		if given, ok := f.values[specID]; ok {
			value = given
		}
	}
	if f.definitions[resultType].op != opTypeBool {
		f.known[id] = value
		return newStatement(opConstant, resultType, id, value)
	}
	f.known[id] = truth(value != 0)
	return newStatement(opConstantFalse-f.known[id], resultType, id)
}

func truth(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// operations are the scalar ones that a specialisation constant may be made with, by opcode.
var operations = map[uint32]func(a, b, c uint32) uint32{
	126: func(a, _, _ uint32) uint32 { return -a },
	128: func(a, b, _ uint32) uint32 { return a + b },
	130: func(a, b, _ uint32) uint32 { return a - b },
	132: func(a, b, _ uint32) uint32 { return a * b },
	164: func(a, b, _ uint32) uint32 { return truth(a == b) },
	165: func(a, b, _ uint32) uint32 { return truth(a != b) },
	166: func(a, b, _ uint32) uint32 { return a | b },
	167: func(a, b, _ uint32) uint32 { return a & b },
	168: func(a, _, _ uint32) uint32 { return a ^ 1 },
	169: func(a, b, c uint32) uint32 { return a*b + (a^1)*c },
	170: func(a, b, _ uint32) uint32 { return truth(a == b) },
	171: func(a, b, _ uint32) uint32 { return truth(a != b) },
	172: func(a, b, _ uint32) uint32 { return truth(a > b) },
	173: func(a, b, _ uint32) uint32 { return truth(int32(a) > int32(b)) },
	174: func(a, b, _ uint32) uint32 { return truth(a >= b) },
	175: func(a, b, _ uint32) uint32 { return truth(int32(a) >= int32(b)) },
	176: func(a, b, _ uint32) uint32 { return truth(a < b) },
	177: func(a, b, _ uint32) uint32 { return truth(int32(a) < int32(b)) },
	178: func(a, b, _ uint32) uint32 { return truth(a <= b) },
	179: func(a, b, _ uint32) uint32 { return truth(int32(a) <= int32(b)) },
	194: func(a, b, _ uint32) uint32 { return a >> b },
	195: func(a, b, _ uint32) uint32 { return uint32(int32(a) >> b) },
	196: func(a, b, _ uint32) uint32 { return a << b },
	197: func(a, b, _ uint32) uint32 { return a | b },
	198: func(a, b, _ uint32) uint32 { return a ^ b },
	199: func(a, b, _ uint32) uint32 { return a & b },
	200: func(a, _, _ uint32) uint32 { return ^a },
}

func (f *freezer) evaluate(op uint32, ids []uint32) (value uint32, ok bool) {
	var operands [3]uint32
	if operations[op] == nil || len(ids) > len(operands) {
		return 0, false
	}
	for i, id := range ids {
		if operands[i], ok = f.known[id]; !ok {
			return 0, false
		}
	}
	return operations[op](operands[0], operands[1], operands[2]), true
}
