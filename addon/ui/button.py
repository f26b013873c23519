"""What all operators share."""

from typing import Any

from bpy.types import Context

from ...core.internal import Refusal
from ..report import NothingToRefine, Outcome, Report, sentence
from ..wording import read_by


class Button:
    """An operator implements `run`, which returns what the user is told or raises a Refusal."""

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

    def execute(self: Any, context: Context) -> Outcome:
        self._log_remembered_values()
        try:
            with read_by("panel" if self.is_by_hand() else "operator"):
                report = self.run(context)
                text = report.text() if report else ""
        except Refusal as refusal:
            level = "WARNING" if isinstance(refusal, NothingToRefine) else "ERROR"
            self.report({level}, sentence(refusal))
            return {"CANCELLED"}
        if text:
            self.report({"WARNING" if report.warns else "INFO"}, text)
        return {"FINISHED"}

    def run(self, context: Context) -> Report | None:
        raise NotImplementedError

    def _log_remembered_values(self: Any) -> None:
        """Blender fills in values from the last click, but only logs those that are set anew."""
        if not self.options.is_invoke:
            return
        is_set = self.properties.is_property_set
        for name in self.properties.bl_rna.properties.keys()[1:]:
            if is_set(name, ghost=False) and not is_set(name):
                setattr(self, name, getattr(self, name))
