#!/usr/bin/env python3
"""A thermostat for an imaginary room, on the bare socket. Its screen ends when it does."""
import json
import os
import select
import socket
import sys
import time
from typing import Any


def widget(kind: str, name: str, box: tuple[int, int, int, int], **fields: Any) -> dict[str, Any]:
    place = {key: f"{value}%" for key, value in zip(("x", "y", "width", "height"), box)}
    return {"type": kind, "name": name, **place, **fields}


SCREEN = {"name": "thermostat", "theme": "light", "accent": "#e86020", "widgets": [
    widget("label", "room", (4, 4, 46, 28), text="18.0", unit="°C", size="large"),
    widget("label", "state", (4, 32, 46, 18), text="Idle", color="muted"),
    widget("graph", "history", (52, 6, 44, 44), min=10, max=30),
    widget("slider", "wish", (4, 55, 58, 20), value=21, min=10, max=30, step=0.5),
    widget("label", "shown-wish", (63, 55, 33, 20), text="21.0", unit="°C", align="right"),
    widget("switch", "heating", (4, 77, 92, 20), text="Heating", value=True),
]}

connection = socket.socket(socket.AF_UNIX)
connection.connect(os.environ.get("EDIP_SOCKET", "/run/edipd/edipd.sock"))


def send(op: str, **fields: Any) -> None:
    connection.sendall(json.dumps({"op": op, **fields}).encode() + b"\n")


def show(name: str, value: object) -> None:
    send("set", screen="thermostat", widget=name, value=value)


def main() -> None:
    settings = {"wish": 21.0, "heating": True}
    room, next_step, unread = 18.0, time.monotonic(), b""
    send("screen-load", definition=SCREEN)
    while True:
        if select.select([connection], [], [], max(0, next_step - time.monotonic()))[0]:
            received = connection.recv(4096) or sys.exit("the daemon has gone")
            *lines, unread = (unread + received).split(b"\n")
            for message in map(json.loads, lines):
                if "error" in message:
                    sys.exit(message["error"]["message"])
                if message.get("action") == "change":
                    settings[message["widget"]] = message["value"]
                    show("shown-wish", f"{settings['wish']:.1f}")
        if time.monotonic() >= next_step:
            next_step += 1
            burning = settings["heating"] and room < settings["wish"]
            room += 0.3 if burning else (10 - room) / 100
            show("room", f"{room:.1f}")
            show("history", room)
            show("state", "Warming" if burning else "Idle")


if __name__ == "__main__":
    main()
