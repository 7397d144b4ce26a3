## Writes, reads and compares records. A record has sections of named texts, one to a line.
##
## What is described now has the same shape, but may have a list of forms in place of a text.

static func write(path: String, now: Dictionary) -> void:
	var file := FileAccess.open(path, FileAccess.WRITE)
	file.store_line(JSON.stringify(of(now), "\t"))


static func read(path: String) -> Dictionary:
	return JSON.parse_string(FileAccess.get_file_as_string(path))


static func of(now: Dictionary) -> Dictionary:
	var record := {}
	for section in now:
		record[section] = {}
		for key in now[section]:
			record[section][key] = _forms(now[section][key])[0]
	return record


## A sentence for each thing in `record` that no longer holds.
static func find_breaks(record: Dictionary, now: Dictionary) -> Array[String]:
	var breaks: Array[String] = []
	for section in record:
		if section not in now:
			breaks.append("%s is gone" % section)
			continue
		for key in record[section]:
			var was: String = record[section][key]
			if key not in now[section]:
				breaks.append("%s: %s is gone" % [section, key])
			elif was not in _forms(now[section][key]):
				var form: String = _forms(now[section][key])[0]
				breaks.append("%s: %s was %s, and is %s" % [section, key, was, form])
		# The one addition that breaks programs: their subclasses lack it.
		for key in now[section]:
			if key not in record[section] and must_be_overridden(now[section][key]):
				breaks.append("%s: %s is new and abstract" % [section, key])
	return breaks


static func must_be_overridden(entry) -> bool:
	return _forms(entry)[0].begins_with("abstract ")


static func _forms(entry) -> Array:
	return entry if entry is Array else [entry]
