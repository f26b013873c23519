"""What all operators share."""

from typing import Any

from bpy.types import Context

from ..report import NothingToRefine, Outcome, sentence


class Button:
    bl_options: Any = {"REGISTER", "UNDO"}

    @staticmethod
    def refusal(context: Context) -> str:
        """Why the button is grey, if it is."""
        return ""

    @classmethod
    def poll(cls: Any, context: Context) -> bool:
        if reason := cls.refusal(context):
            cls.poll_message_set(reason)
        return not reason

    def refuse(self: Any, error: ValueError) -> Outcome:
        self.report({"WARNING" if isinstance(error, NothingToRefine) else "ERROR"}, sentence(error))
        return {"CANCELLED"}
