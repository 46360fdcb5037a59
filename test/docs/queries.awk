# Turns a Markdown page into a psql script: its "sql" blocks, each after a marker with
# the number of its last line.  A comment "<!-- not run" just above a block leaves it out.

/^```sql$/ && previous !~ /^<!-- not run/ {
	inside = 1
	block = ""
	next
}

inside && /^```$/ {
	printf "\\echo @@ %d\n%s", FNR, block
	inside = 0
}

inside { block = block $0 "\n" }

{ previous = $0 }
