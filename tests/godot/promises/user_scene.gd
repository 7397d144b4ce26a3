## Builds a scene as a user would have it, in which each stored property is changed somewhere.

const Values := preload("values.gd")
const ADDON := "res://addons/portolan/"
const UNIFORMS := {TYPE_COLOR: Color(0.5, 0.25, 0.75), TYPE_VECTOR3: Vector3.ONE, TYPE_FLOAT: 0.5}

var _folder: String
var _root := Node3D.new()


## Moves each stored number, switch, vector and colour off its default, and then sets `chosen`.
static func vary(object: Object, chosen := {}) -> Object:
	for property in Values.stored_properties(object):
		var value = object.get(property)
		if property in chosen:
			continue
		match typeof(value):
			TYPE_BOOL:
				object.set(property, not value)
			TYPE_INT:
				object.set(property, value + 1)
			TYPE_FLOAT:
				object.set(property, float(String.num(value * 0.75, 3)) if value else 0.25)
			TYPE_VECTOR2, TYPE_VECTOR3, TYPE_COLOR:
				object.set(property, value * 0.75)
	for property in chosen:
		if object.get(property) is Array:
			object.get(property).assign(chosen[property])
		else:
			object.set(property, chosen[property])
	return object


## `folder` has the user's scripts, settings.tres, and the world file that was baked from them.
func build(folder: String, port: PortolanPort) -> Node3D:
	_folder = folder
	_root.name = "Voyage"
	var world := _add_world()
	var ship := _add(_root, "Ship", RigidBody3D.new())
	ship.freeze = true
	_add(ship, "Viewer", PortolanViewer.new(), {view_distance = 900.0, trunk_distance = 30.0})
	_add(ship, "Camera", Camera3D.new()).position.y = 10
	_add(ship, "Buoyancy", PortolanBuoyancy.new(), {size = Vector3(4, 2, 12)})
	_add(ship, "Wake", PortolanWake.new())
	_add(_root, "Anchor", PortolanAnchor.new(), {x = port.x, z = port.z, is_on_ground = true})
	_add(_root, "Balloon", PortolanAnchor.new())
	_add(_root, "Horizon", PortolanHorizonMask.new(), {world = world})
	_add_pictures(world, ship)
	_add_caves()
	return _root


func _add_world() -> PortolanWorld:
	var world := _instance(_root, "World", "world.tscn")
	var chosen := {
		settings = load(_folder + "settings.tres"),
		map_path = _folder + "world.portolan",
		has_planet = true,
		auto_generate = true,
		frame_budget_ms = 12.0,
		physics_material = PhysicsMaterial.new(),
	}
	vary(world, chosen)
	var materials := {
		"Terrain": "terrain/terrain_material.tres",
		"InlandWater": "water/inland_water.tres",
		"Sea": "ocean/sea.tres",
	}
	_root.set_editable_instance(world.get_node("Sea"), true)
	for part in materials:
		vary(world.get_node(part + "/Renderer"), {material = _copy(materials[part])})
	vary(world.get_node("Plants/Renderer"))
	vary(world.get_node("Towns/Renderer"), {styles = [_style(), load(ADDON + "towns/clay.tres")]})
	vary(world.get_node("Sea"), {waves = vary(PortolanWaves.new())})
	var sky := world.get_node("Sky")
	vary(
		sky,
		{environment = sky.environment.duplicate_deep(), day_length = 600.0, fog_distance = 800.0}
	)

	var bent := ShaderMaterial.new()
	bent.shader = load(_folder + "bent.gdshader")
	_add(world, "Link", PortolanMaterialLink.new(), {materials = [bent]})
	var sites := _add(world, "Sites", load(_folder + "sites.gd").new(), {distance = 0.0})
	_add(world, "Cairns", load(_folder + "cairns.gd").new(), {sites = sites, distance = 400.0})
	_add(world, "Blank", PortolanScriptLayer.new(), {distance = 100.0})
	_add(world.get_node("Towns"), "Markers", load(_folder + "markers.gd").new())
	_add_volume(world)
	return world


func _add_volume(world: PortolanWorld) -> void:
	var volume := _instance(world, "Volume", "volumes/volume.tscn")
	var settings := vary(PortolanVolumeSettings.new(), {voxel_size = 6.0, has_ground = true})
	vary(volume, {settings = settings, distance = 100.0})
	vary(volume.get_node("Renderer"), {material = _copy("volumes/volume.tres")})


func _add_pictures(world: PortolanWorld, ship: Node3D) -> void:
	var sheet := {title = "Côte d'Or", center = Vector2(900, 700), size = Vector2i(384, 256)}
	var chart := {world = world, settings = vary(PortolanChartSettings.new(), sheet)}
	chart.font = SystemFont.new()
	_add(_root, "Chart", PortolanChart.new(), chart)
	_add(
		_root, "Map", PortolanMapViewer.new(), {world = world, traveller = ship, field = "moisture"}
	)
	var globe := vary(PortolanGlobeSettings.new(), {tile_count = 300})
	_add(_root, "Globe", PortolanGlobeView.new(), {settings = globe, field = "elevation"})
	var sprite := vary(PortolanSpriteSettings.new(), {size = 16, bands = Gradient.new()})
	_add(_root, "Sprite", PortolanPlanetSprite.new(), {settings = sprite})


## A second world, for the switches that would keep the first from running.
func _add_caves() -> void:
	var viewport := _add(_root, "Caves", SubViewport.new())
	viewport.own_world_3d = true
	var world := _add(viewport, "World", PortolanWorld.new())
	_add(
		world, "Volume", PortolanVolumeLayer.new(), {settings = vary(PortolanVolumeSettings.new())}
	)


func _style() -> PortolanTownStyle:
	var scenes := {piers = [load(ADDON + "towns/buildings/pier.scn")]}
	for kind in ["cottage", "house", "town_house", "warehouse", "hall"]:
		scenes[kind + "s"] = [load(ADDON + "towns/buildings/timber_%s_1.scn" % kind)]
	return vary(PortolanTownStyle.new(), scenes)


func _copy(material: String) -> ShaderMaterial:
	var copy: ShaderMaterial = load(ADDON + material).duplicate()
	for uniform in copy.shader.get_shader_uniform_list():
		if uniform.type in UNIFORMS and not uniform.name.begins_with("portolan_"):
			copy.set_shader_parameter(uniform.name, UNIFORMS[uniform.type])
	return copy


func _instance(parent: Node, title: String, scene: String) -> Node:
	var node: Node = load(ADDON + scene).instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE)
	_adopt(parent, title, node)
	_root.set_editable_instance(node, true)
	return node


func _add(parent: Node, title: String, node: Node, chosen := {}) -> Node:
	_adopt(parent, title, node)
	return vary(node, chosen)


func _adopt(parent: Node, title: String, node: Node) -> void:
	node.name = title
	parent.add_child(node)
	node.owner = _root
