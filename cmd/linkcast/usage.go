package main

import (
	"regexp"
	"slices"
	"strings"
)

// parserRewordings put the parser's messages in plain words.
var parserRewordings = []rewording{
	{regexp.MustCompile(`^--horizon: expected a valid \d+ bit int but got (".*")$`), "--horizon is $1; give a number of steps, such as 4 for a month of weekly steps"},
	{regexp.MustCompile(`: expected a valid \d+ bit u?int but got (".*")$`), " is $1; give a whole number"},
	{regexp.MustCompile(`: expected a float but got (".*").*$`), " is $1; give a number"},
	{regexp.MustCompile(`^(unknown flag -[^-]), did you mean .*`), "$1"}, // any letter is as near as any other
	{regexp.MustCompile(`^unexpected argument (list|ls)\b.*`), "there is no command $1; linkcast networks lists the networks"},
}

// hyphenatedID matches an argument that looks like no flag, though the parser takes it for some.
var hyphenatedID = regexp.MustCompile(`^-[^-\d]\D`)

// explainUsage words a mistake in the arguments.
func explainUsage(err error, args []string) string {
	message := reword(err.Error(), parserRewordings)
	if strings.HasPrefix(message, "unknown flag") && !strings.HasPrefix(message, "unknown flag --") ||
		slices.ContainsFunc(args, hyphenatedID.MatchString) && !slices.Contains(args, "--") {
		message += "; if an id starts with a hyphen, put -- before it and after all flags"
	}
	return message
}
