package main

import (
	"fmt"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// binding is the used part of the registry, as Go source by Go name.
type binding struct {
	*registry
	usedTypes, usedCommands, usedConstants map[string]string
}

func bind(r *registry, names []string) *binding {
	b := &binding{r, map[string]string{}, map[string]string{}, map[string]string{}}
	for _, name := range names {
		if c, ok := r.commands[name]; ok {
			b.usedCommands[name] = b.method(name, c)
		} else if c, ok := r.constants[name]; ok {
			b.usedConstants[name] = fmt.Sprintf("%s = %s\n", name, c.value)
		} else if t, ok := r.types[name]; ok {
			b.namedType(t.Name)
		}
	}
	return b
}

var scalars = map[string]string{
	"char": "byte", "uint8_t": "byte", "uint32_t": "uint32", "int32_t": "int32", "uint64_t": "uint64",
	"size_t": "uintptr", "float": "float32", "VkResult": "int32",
}

// namedType returns the Go type for a C type, declaring it if need be.
func (b *binding) namedType(cName string) string {
	if scalar, ok := scalars[cName]; ok {
		return scalar
	}
	if strings.HasPrefix(cName, "PFN_") {
		return "uintptr"
	}
	name := strings.TrimPrefix(cName, "Vk")
	t := b.types[name]
	switch t.Category {
	case "basetype", "bitmask":
		return b.namedType(t.Base)
	case "enum":
		if strings.HasSuffix(name, "FlagBits2") {
			return "uint64"
		}
		return "uint32"
	case "handle":
		b.usedTypes[name] = fmt.Sprintf("type %s uint64\n\n", name)
	case "struct":
		if _, done := b.usedTypes[name]; !done {
			b.usedTypes[name] = ""
			b.usedTypes[name] = b.structure(name, t)
		}
	}
	return name // unions are written by hand
}

var arrayLength = regexp.MustCompile(`\[\d*\]`)

func (b *binding) declaredType(d declaration) string {
	stars := strings.Count(d.Text, "*")
	if d.Type == "void" {
		return strings.Repeat("*", stars-1) + "unsafe.Pointer"
	}
	array := arrayLength.FindString(d.Text)
	if d.Length != "" {
		array = "[" + b.constants[constantName(d.Length)].value + "]"
	}
	return array + strings.Repeat("*", stars) + b.namedType(d.Type)
}

var pointerPrefix = regexp.MustCompile(`^p+([A-Z])`)

func fieldName(cName string) string {
	if cName == "ppGeometries" { // its struct has pGeometries too
		return "GeometryPointers"
	}
	name := pointerPrefix.ReplaceAllString(cName, "$1")
	return strings.ToUpper(name[:1]) + name[1:]
}

func (b *binding) structure(name string, t typeEntry) string {
	var fields strings.Builder
	for _, m := range t.Members {
		fmt.Fprintf(&fields, "%s %s\n", fieldName(m.Name), b.declaredType(m))
	}
	source := fmt.Sprintf("type %s struct {\n%s}\n\n", name, &fields)
	if tag := t.Members[0].Values; tag != "" {
		source += fmt.Sprintf("// Tagged sets SType.\nfunc (s %s) Tagged() *%[1]s { s.SType = %s; return &s }\n\n", name, b.constants[constantName(tag)].value)
	}
	return source
}

func (b *binding) method(name string, c command) string {
	var parameters []string
	call := "purego.SyscallN(a." + c.Proto.Name
	for _, p := range c.Parameters {
		if token.IsKeyword(p.Name) {
			p.Name += "_"
		}
		if p.Type == "VkAllocationCallbacks" {
			call += ", 0"
			continue
		}
		goType := b.declaredType(p)
		if goType[0] == '*' {
			call += ", uintptr(unsafe.Pointer(" + p.Name + "))"
		} else {
			call += ", uintptr(" + p.Name + ")"
		}
		parameters = append(parameters, p.Name+" "+goType)
	}
	signature := fmt.Sprintf("func (a *API) %s(%s)", name, strings.Join(parameters, ", "))
	if c.Proto.Type == "void" {
		return fmt.Sprintf("%s {\n%s)\n}\n\n", signature, call)
	}
	call += ")\n"
	if c.Proto.Type == "VkDeviceAddress" {
		return fmt.Sprintf("%s uint64 {\naddress, _, _ := %sreturn uint64(address)\n}\n\n", signature, call)
	}
	if strings.HasPrefix(name, "Create") { // a failure leaves the handle undefined, and destroying a null one is safe
		call += "if int32(result) < 0 {\n*" + c.Parameters[len(c.Parameters)-1].Name + " = 0\n}\n"
	}
	return fmt.Sprintf("%s error {\nresult, _, _ := %sreturn check(%q, result)\n}\n\n", signature, call, c.Proto.Name)
}

// inOrder joins the text for each key of a map, sorted.
func inOrder(m map[string]string, text func(key, value string) string) string {
	var joined strings.Builder
	for _, key := range slices.Sorted(maps.Keys(m)) {
		joined.WriteString(text(key, m[key]))
	}
	return joined.String()
}

func itsSource(_, source string) string { return source }

func (b *binding) typeSource() string {
	return "import \"unsafe\"\n\nconst (\n" + inOrder(b.usedConstants, itsSource) + ")\n\n" + inOrder(b.usedTypes, itsSource) +
		"var resultNames = map[int32]string{\n" +
		inOrder(b.results, func(value, name string) string { return fmt.Sprintf("%s: %q,\n", value, name) }) + "}\n"
}

func (b *binding) commandSource() string {
	return "import (\n\"unsafe\"\n\n\"github.com/ebitengine/purego\"\n)\n\n// API holds the address of each command.\ntype API struct {\n" +
		inOrder(b.usedCommands, func(name, _ string) string { return "vk" + name + " uintptr\n" }) +
		"}\n\nfunc (a *API) load(address func(name string) uintptr) {\n" +
		inOrder(b.usedCommands, func(name, _ string) string { return fmt.Sprintf("a.vk%s = address(\"vk%[1]s\")\n", name) }) +
		"}\n\n" + inOrder(b.usedCommands, itsSource)
}
