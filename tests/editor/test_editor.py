"""What a real rust-analyzer makes of `block.rs`. `.ci/editor` sets up the crate and runs this."""

import os
import re
import unittest
from pathlib import Path

from client import Client

BLOCK = Path(__file__).with_name("block.rs").read_text()

# Each name, with the text of a use in a constraint that starts with it, and of its declaration.
NAMES = {
    "queens": ("queens[index]", "queens: [u8"),
    "paint": ("paint.iter()", "paint: [Color"),
    "slack": ("slack <=", "slack: u8"),
    "budget": ("budget.min", "budget: u8"),
    "spare": ("spare;", "spare: u8"),
    "SIZE": ("SIZE {\n", "SIZE: usize"),
    "LIMIT": ("LIMIT);", "LIMIT: u8"),
    "Color": ("Color::Red, step", "Color { Red"),
    "Red": ("Red, step", "Red, Green"),
    "A0": ("A0) {", "A0,\n"),
    "weight": ("weight; }", "weight: u8"),
    "price": ("price(coat)", "price(shade"),
    "spread": ("spread(&queens", "spread(row"),
    "is_bulky": ("is_bulky(slack)", "is_bulky(&self"),
    "tint": ("tint() !=", "tint() ->"),
    "most": ("most &&", "most: u8"),
    "row": ("row[left", "row: &"),
    "left": ("left - 1", "left, &value"),
    "is_low": ("is_low(step)", "is_low ="),
    "height": ("height <", "height: u8"),
    "coat": ("coat))", "coat|"),
    "index": ("index % 2", "index in"),
    "step": ("step > 0", "step) |"),
    "is_lucky": ("is_lucky, slack", "is_lucky(number"),
}


class Editor(unittest.TestCase):
    client: Client

    @classmethod
    def setUpClass(cls) -> None:
        cls.client = Client(os.environ["RUST_ANALYZER"], Path(os.environ["CRATE"]))
        cls.addClassCleanup(cls.client.close)

    def setUp(self) -> None:
        self.client.show(BLOCK)

    def test_a_sound_block_has_no_errors(self) -> None:
        self.assertEqual(self.client.problems(), [])

    def test_a_mistake_is_shown_on_its_line(self) -> None:
        self.client.show(BLOCK.replace("all_different(queens)", "all_different(quens)"))
        line, problems = BLOCK[: BLOCK.index("all_different")].count("\n") + 1, self.client.problems()
        self.assertEqual([problem for problem in problems if not problem.startswith(f"{line}: ")], [])
        self.assertIn("did you mean `queens`", "".join(problems))

    def test_go_to_definition(self) -> None:
        for name, (use, declaration) in NAMES.items():
            with self.subTest(name):
                targets = self.client.ask("definition", BLOCK.index(use))
                starts = {self.client.offset(target["range"]["start"]) for target in targets}
                self.assertEqual(starts, {BLOCK.index(declaration)})

    def test_hover(self) -> None:
        shown = {
            "queens[index]": ["queens: [u8; 4]", "Where each queen stands."],
            "budget.min": ["budget: u8", "What may be spent."],
            "SIZE {\n": ["const SIZE: usize = 4"],
            "Red, step": ["Color", "Red"],
            "price(coat)": ["fn price(shade: Color) -> u8", "What a colour costs."],
            "is_bulky(slack)": ["most : u8", "Whether it takes two to lift."],
            "all_different": ["fn all_different(list", "No two values are equal."],
            "penalize": ["the objective is worse"],
            "abs_diff": ["`.abs_diff(other)`"],
        }
        for use, pieces in shown.items():
            for piece in pieces:
                with self.subTest(use):
                    self.assertIn(piece, self.client.ask("hover", BLOCK.index(use))["contents"]["value"])

    def test_rename_from_a_use_and_from_the_declaration(self) -> None:
        for name, places in NAMES.items():
            for place in places:
                with self.subTest(place):
                    new = name + ("X" if name[0].isupper() else "x")
                    changes = self.client.ask("rename", BLOCK.index(place), newName=new)["documentChanges"]
                    edits = [edit for change in changes for edit in change["edits"]]
                    text = BLOCK
                    for edit in sorted(edits, key=lambda edit: -self.client.offset(edit["range"]["start"])):
                        start, end = (self.client.offset(edit["range"][side]) for side in ("start", "end"))
                        text = text[:start] + edit["newText"] + text[end:]
                    self.assertEqual(text, re.sub(rf"\b{name}\b", new, BLOCK))

    def offered(self, typed: str) -> set[str]:
        """The completions at the `$` of a new statement."""
        text = BLOCK.replace("// Typing goes here.", typed)
        self.client.show(text.replace("$", ""))
        answer = self.client.ask("completion", text.index("$")) or {"items": []}
        return {item.get("filterText", item["label"]) for item in answer["items"]}

    def test_completion_offers_the_names_in_scope(self) -> None:
        everywhere = {"queens", "slack", "budget", "spare", "is_low", "SIZE", "LIMIT", "price", "all_different"}
        for typed in ["$", "qu$", "slack < bud$;", "slack < $;", "sum($) > 1;", "pin$", "if slack > s$"]:
            with self.subTest(typed):
                offered = self.offered(typed)
                self.assertEqual(everywhere - offered, set())
                self.assertEqual({"index", "coat", "row"} & offered, set())
        self.assertIn("turn", self.offered("for turn in 0..2 { queens[tu$] > 0; }"))
        self.assertIn("each", self.offered("queens.iter().all(|each| e$);"))

    def test_completion_offers_variants_and_methods(self) -> None:
        for typed in ["paint[0] != Color::$", "paint[0] != Color::$;", "paint[0] == Color::G$; slack > 1;"]:
            with self.subTest(typed):
                self.assertEqual({"Red", "Green", "Blue"} - self.offered(typed), set())
        self.assertIn("B3", self.offered("match pin { Pin::$ }"))
        for typed in ["slack.$", "slack.is_p$;", "queens.iter().$;"]:
            with self.subTest(typed):
                self.assertEqual({"is_power_of_two", "filter"} - self.offered(typed), set())
