extends Node
## What the server and a client say to each other. Nobody joins until their planets are the same.

signal steered(id: int, way: Vector2)
signal placed(x: float, y: float, z: float)
signal refused(reason: String)

const PORT: int = 15_220
## Seconds of silence that a peer is allowed. Godot's own limits are shorter than the first frames
## of a client that has shaders to compile.
const PATIENCE: int = 60

var _fingerprint: PackedByteArray


static func get_option(option: String, default: String) -> String:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	var index: int = arguments.find(option) + 1
	return arguments[index] if index > 0 and index < arguments.size() else default


func open(peer: ENetMultiplayerPeer, map: PortolanMap) -> void:
	_fingerprint = map.get_fingerprint().to_ascii_buffer()
	var api: SceneMultiplayer = multiplayer
	api.server_relay = false
	api.auth_callback = _compare
	api.auth_timeout = PATIENCE
	api.peer_authenticating.connect(_greet)
	api.multiplayer_peer = peer


@rpc("any_peer", "unreliable_ordered")
func steer(way: Vector2) -> void:
	steered.emit(multiplayer.get_remote_sender_id(), way)


@rpc("authority", "unreliable_ordered")
func place(x: float, y: float, z: float) -> void:
	placed.emit(x, y, z)


func _greet(id: int) -> void:
	var peer: ENetMultiplayerPeer = multiplayer.multiplayer_peer
	peer.get_peer(id).set_timeout(0, PATIENCE * 1000, PATIENCE * 1000)
	(multiplayer as SceneMultiplayer).send_auth(id, _fingerprint)


## A peer that is not let in times out.
func _compare(id: int, theirs: PackedByteArray) -> void:
	if theirs == _fingerprint:
		(multiplayer as SceneMultiplayer).complete_auth(id)
	else:
		refused.emit("The server has another planet. Use its settings, or its world file.")
