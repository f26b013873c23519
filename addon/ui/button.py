"""What all operators share."""

from typing import Any

from bpy.types import Context

from ..report import NothingToRefine, Outcome, sentence


class Button:
    bl_options: Any = {"REGISTER", "UNDO"}
    #: The properties that every click sets, and that the Info editor therefore logs.
    logged_properties: tuple[str, ...] = ()

    @staticmethod
    def refusal(context: Context) -> str:
        """Why the button is grey, if it is."""
        return ""

    @classmethod
    def poll(cls: Any, context: Context) -> bool:
        if reason := cls.refusal(context):
            cls.poll_message_set(reason)
        return not reason

    def is_by_hand(self: Any) -> bool:
        """Whether this is a click or a redo, or the logged line of one, which must do the same."""
        if self.options.is_invoke or self.options.is_repeat or self.options.is_repeat_last:
            return True
        logged = self.logged_properties
        return bool(logged) and all(map(self.properties.is_property_set, logged))

    def log_remembered_values(self: Any) -> None:
        """Blender fills in values from the last click, but only logs those that are set anew."""
        for name in self.properties.bl_rna.properties.keys()[1:]:
            if self.properties.is_property_set(name, ghost=False) and self.options.is_invoke:
                setattr(self, name, getattr(self, name))

    def refuse(self: Any, error: ValueError) -> Outcome:
        self.report({"WARNING" if isinstance(error, NothingToRefine) else "ERROR"}, sentence(error))
        return {"CANCELLED"}
