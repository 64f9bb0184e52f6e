// Package spirv reads from a compiled shader what it needs to be bound and run.
package spirv

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// Numbers from the SPIR-V specification.
const (
	magic = 0x07230203

	opName                  = 5
	opEntryPoint            = 15
	opExecutionMode         = 16
	opTypeBool              = 20
	opTypeInt               = 21
	opTypeFloat             = 22
	opTypeVector            = 23
	opTypeMatrix            = 24
	opTypeImage             = 25
	opTypeSampler           = 26
	opTypeSampledImage      = 27
	opTypeArray             = 28
	opTypeRuntimeArray      = 29
	opTypeStruct            = 30
	opTypePointer           = 32
	opConstant              = 43
	opConstantComposite     = 44
	opSpecConstantTrue      = 48
	opSpecConstantFalse     = 49
	opSpecConstant          = 50
	opSpecConstantComposite = 51
	opVariable              = 59
	opDecorate              = 71
	opMemberDecorate        = 72
	opExecutionModeID       = 331

	opTypeAccelerationStructure = 5341

	decorationSpecID       = 1
	decorationBufferBlock  = 3
	decorationArrayStride  = 6
	decorationMatrixStride = 7
	decorationBuiltIn      = 11
	decorationNonWritable  = 24
	decorationLocation     = 30
	decorationBinding      = 33
	decorationSet          = 34
	decorationOffset       = 35

	storageInput        = 1
	storageUniform      = 2
	storagePushConstant = 9
	storageBuffer       = 12

	builtInWorkgroupSize = 25
	modeLocalSize        = 17
	modeLocalSizeID      = 38
	modelVertex          = 0
	modelCompute         = 5
)

// instruction defines a type, constant or variable. Operands are those after the result id.
type instruction struct {
	op, resultType uint32
	operands       []uint32
}

// decorated is a decoration on an id, or on a member of it.
type decorated struct {
	id         uint32
	member     int
	decoration uint32
}

const wholeType = -1

// Module is a parsed shader.
type Module struct {
	Code  []uint32
	Entry string

	model       uint32
	names       map[uint32]string
	decorations map[decorated]uint32
	definitions map[uint32]instruction
	order       []uint32 // of the definitions
	localSize   instruction
}

// Parse reads a SPIR-V binary.
func Parse(code []byte) (*Module, error) {
	if len(code) < 20 || len(code)%4 != 0 || binary.LittleEndian.Uint32(code) != magic {
		return nil, errors.New("not a SPIR-V binary")
	}
	m := &Module{Code: make([]uint32, len(code)/4), names: map[uint32]string{},
		decorations: map[decorated]uint32{}, definitions: map[uint32]instruction{}}
	for i := range m.Code {
		m.Code[i] = binary.LittleEndian.Uint32(code[4*i:])
	}
	for at := 5; at < len(m.Code); {
		op, length := m.Code[at]&0xffff, int(m.Code[at]>>16)
		if length == 0 || at+length > len(m.Code) {
			return nil, fmt.Errorf("the SPIR-V instruction at word %d is cut off", at)
		}
		if err := m.read(op, m.Code[at+1:at+length]); err != nil {
			return nil, err
		}
		at += length
	}
	if m.Entry == "" {
		return nil, errors.New("the SPIR-V has no entry point")
	}
	return m, nil
}

func (m *Module) read(op uint32, words []uint32) error {
	switch {
	case op == opName:
		m.names[word(words, 0)] = literal(after(words, 1))
	case op == opEntryPoint:
		m.model, m.Entry = word(words, 0), literal(after(words, 2))
	case op == opExecutionMode && word(words, 1) == modeLocalSize, op == opExecutionModeID && word(words, 1) == modeLocalSizeID:
		m.localSize = instruction{op: op, operands: after(words, 2)}
	case op == opDecorate:
		m.decorations[decorated{word(words, 0), wholeType, word(words, 1)}] = word(words, 2)
	case op == opMemberDecorate:
		m.decorations[decorated{word(words, 0), int(word(words, 1)), word(words, 2)}] = word(words, 3)
	case op >= opTypeVoid && op <= opTypePointer, op == opTypeAccelerationStructure:
		return m.define(word(words, 0), instruction{op: op, operands: after(words, 1)})
	case op >= opConstant && op <= opSpecConstantComposite, op == opVariable:
		return m.define(word(words, 1), instruction{op, word(words, 0), after(words, 2)})
	}
	return nil
}

func (m *Module) define(id uint32, definition instruction) error {
	if _, taken := m.definitions[id]; taken {
		return fmt.Errorf("the SPIR-V defines %%%d twice", id)
	}
	m.definitions[id] = definition
	m.order = append(m.order, id)
	return nil
}

func (m *Module) decoration(id, decoration uint32) (value uint32, ok bool) {
	value, ok = m.decorations[decorated{id, wholeType, decoration}]
	return value, ok
}

func word(words []uint32, i int) uint32 {
	if i >= len(words) {
		return 0
	}
	return words[i]
}

func after(words []uint32, n int) []uint32 { return words[min(n, len(words)):] }

func literal(words []uint32) string {
	var text []byte
	for _, w := range words {
		text = binary.LittleEndian.AppendUint32(text, w)
	}
	text, _, _ = bytes.Cut(text, []byte{0})
	return string(text)
}
