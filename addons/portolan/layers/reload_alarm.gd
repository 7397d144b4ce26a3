@tool
extends RefCounted
## It is only there to be preloaded by [PortolanScriptLayer]. Godot so asks the library about it
## before compiling any layer's script, which is when the library stops those on workers.
