package renderer

func (g *traceGeometry) displace(*Renderer, *view) (map[*placement]*traceMesh, error) { return nil, nil }
