extends Node
## A dedicated server. Each player is a ball at a port, in a [code]region.tscn[/code] of its own, so
## that the ground is exact under all of them. After [code]--[/code] it takes
## [code]--listen ADDRESS[/code], and [code]--once[/code] to quit when the last player has left.

const Link: GDScript = preload("link.gd")
const Region: GDScript = preload("region.gd")

@export var settings: PortolanSettings
## 0 takes any that is free.
@export var port: int = Link.PORT

var map: PortolanMap
## By peer.
var regions: Dictionary[int, Region] = {}

@onready var _link: Link = $Link


func _ready() -> void:
	map = PortolanMap.generate(settings)
	var peer: ENetMultiplayerPeer = ENetMultiplayerPeer.new()
	peer.set_bind_ip(Link.get_option("--listen", "127.0.0.1"))
	if map == null or peer.create_server(port) != OK:
		get_tree().quit(1)
		return
	port = peer.host.get_local_port()
	_link.open(peer, map)
	multiplayer.peer_connected.connect(_on_joined)
	multiplayer.peer_disconnected.connect(_on_left)
	print("Serving planet %s on port %d" % [map.get_fingerprint(), port])


func _physics_process(_delta: float) -> void:
	for id: int in regions:
		var at: Vector3 = regions[id].ball.position
		var world: PortolanWorld = regions[id].world
		# A Vector3 has 32 bits, and plain floats have 64.
		_link.place.rpc_id(id, world.get_world_x(at), at.y, world.get_world_z(at))


func _on_joined(id: int) -> void:
	var region: Region = preload("region.tscn").instantiate()
	add_child(region)
	region.begin(map, _get_furthest_port() if regions.size() % 2 == 1 else map.get_start_port())
	regions[id] = region


func _on_left(id: int) -> void:
	regions[id].queue_free()
	regions.erase(id)
	if regions.is_empty() and "--once" in OS.get_cmdline_user_args():
		get_tree().quit()


func _on_steered(id: int, way: Vector2) -> void:
	if id in regions and way.is_finite():
		regions[id].way = way.limit_length()


func _get_furthest_port() -> PortolanPort:
	var start: PortolanPort = map.get_start_port()
	return map.get_nearest_ports(start.x, start.z, map.get_ports().size()).back()
