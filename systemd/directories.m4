dnl Where the units, rules and completions are installed.
