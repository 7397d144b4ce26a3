@tool
extends RefCounted
## Portolan's settings do not say when they change, so what follows them compares these.

const _WATCHED: Array[String] = [
	"PortolanSettings",
	"PortolanFlora",
	"PortolanSpecies",
	"PortolanGlobeSettings",
	"PortolanChartSettings",
	"PortolanSpriteSettings",
	"Gradient",
]


## A hash of some values. Settings count by what is in them, and other objects by which they are.
static func of(values: Array) -> int:
	return _describe(values).hash()


static func _describe(value: Variant) -> Array:
	if value is Array:
		return value.map(_describe)
	if value is not Resource or value.get_class() not in _WATCHED:
		return [value]
	var parts: Array = []
	for property: Dictionary in ClassDB.class_get_property_list(value.get_class(), true):
		if property.usage & PROPERTY_USAGE_STORAGE != 0:
			parts.append(_describe(value.get(property.name)))
	if value is PortolanSettings and FileAccess.file_exists(value.heightmap_path):
		parts.append(FileAccess.get_modified_time(ResourceUID.ensure_path(value.heightmap_path)))
	return parts
