package spirv

// Varyings returns the names of what a stage takes from the one before it and gives to the next, by location.
func (m *Module) Varyings() (inputs, outputs map[uint32]string) {
	inputs, outputs = map[uint32]string{}, map[uint32]string{}
	for id, definition := range m.definitions {
		location, placed := m.decoration(id, decorationLocation)
		switch {
		case !placed || definition.op != opVariable:
		case word(definition.operands, 0) == storageInput:
			inputs[location] = m.names[id]
		default:
			outputs[location] = m.names[id]
		}
	}
	return inputs, outputs
}
