extends Control
## The bar of tools, a hint above it, and messages that fade.

signal tool_chosen(index: int)
signal undo_pressed
signal save_pressed
signal load_pressed

var _fading: Tween

@onready var _hint: Label = %Hint
@onready var _message: Label = %Message


func _ready() -> void:
	for button: Button in %Tools.get_children():
		button.pressed.connect(tool_chosen.emit.bind(button.get_index()))
	%Undo.pressed.connect(undo_pressed.emit)
	%Save.pressed.connect(save_pressed.emit)
	%Load.pressed.connect(load_pressed.emit)


## Until now, the buttons and their keys have been hidden, so nothing is saved without a world.
func lift_curtain() -> void:
	%Curtain.hide()
	%Bottom.show()


func show_hint(text: String) -> void:
	_hint.text = text


func announce(text: String) -> void:
	_message.text = text
	_message.modulate.a = 1.0
	if _fading != null:
		_fading.kill()
	_fading = create_tween()
	_fading.tween_property(_message, "modulate:a", 0.0, 0.6).set_delay(3.0)
