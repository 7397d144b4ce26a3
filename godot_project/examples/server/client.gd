extends Node3D
## Shows the ball that the server rolls. After [code]--[/code] it takes [code]--join ADDRESS[/code].

const Link: GDScript = preload("link.gd")

@export var port: int = Link.PORT

var _has_stopped: bool = false

@onready var world: PortolanWorld = $World
@onready var ball: Node3D = $Ball
@onready var status: Label = $Status
@onready var _link: Link = $Link


func _physics_process(_delta: float) -> void:
	if ball.visible:
		_link.steer.rpc_id(1, Input.get_vector(&"ui_left", &"ui_right", &"ui_up", &"ui_down"))


func _on_map_ready() -> void:
	var peer: ENetMultiplayerPeer = ENetMultiplayerPeer.new()
	if peer.create_client(Link.get_option("--join", "127.0.0.1"), port) != OK:
		return _stop("That is no address.")
	_link.open(peer, world.map)
	multiplayer.connection_failed.connect(_stop.bind("No server answers."))
	multiplayer.server_disconnected.connect(_stop.bind("The server has gone."))
	var api: SceneMultiplayer = multiplayer
	api.peer_authentication_failed.connect(_stop.bind("The server did not let us in.").unbind(1))


func _on_placed(x: float, y: float, z: float) -> void:
	ball.position = world.to_scene(x, y, z)
	ball.show()
	status.text = "%.3f m east, %.3f m south\nArrows: roll" % [x, z]


## Keeps the first reason, since the later ones follow from it.
func _stop(reason: String) -> void:
	ball.hide()
	if not _has_stopped:
		status.text = reason
	_has_stopped = true
