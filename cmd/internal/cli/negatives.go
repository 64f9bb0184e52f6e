package cli

import (
	"regexp"
	"slices"
)

var (
	bareFlag = regexp.MustCompile(`^--[^=]+$`)
	negative = regexp.MustCompile(`^-\.?\d`)
)

// joinNegatives turns "--exposure -1" into "--exposure=-1", since the parser would take the number for a flag.
func joinNegatives(args []string) []string {
	args = slices.Clone(args)
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		if bareFlag.MatchString(args[i]) && negative.MatchString(args[i+1]) {
			args = slices.Replace(args, i, i+2, args[i]+"="+args[i+1])
		}
	}
	return args
}
