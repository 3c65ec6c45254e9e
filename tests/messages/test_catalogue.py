"""The catalogue holds every message of the source, in both languages, and nothing else."""

import ast
import re
from collections import Counter
from functools import cache
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from linkcad.messages.catalogue import catalogue_files, catalogue_for
from linkcad.messages.text import Listing, Message
from linkcad.starters import template_paths
from tests.support.designs import solve_template
from tests.support.source import source_trees
from tests.support.tiers import tiered

LANGUAGES = "ru", "uk"
IDENTIFIERS = {"part", "name", "genitive", "dative", "unit"}  # These contexts are looked up by data.


@cache
def first_arguments(*functions):
    """The context and the literal first argument of each call of these functions."""
    found = set()
    for call in (node for tree in source_trees().values() for node in ast.walk(tree) if isinstance(node, ast.Call)):
        called = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        if called in functions and call.args and isinstance(getattr(call.args[0], "value", None), str):
            context = next((keyword.value.value for keyword in call.keywords if keyword.arg == "context"), "")
            found.add((context, call.args[0].value))
    return found


def templates():
    return first_arguments("Message", "say", "self")


def gaps(template):
    fields = [field for _, field, _, _ in Formatter().parse(template) if field is not None]
    return {field or str(number) for number, field in enumerate(fields)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_message_is_translated(language):
    assert len(templates()) > 500
    assert sorted(templates() - set(catalogue_for(language).entries)) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_entry_is_unused_or_stands_twice(language):
    used = {template for _, template in templates() | first_arguments("key")}
    entries = Counter()
    for path in catalogue_files(language):
        with path.open("rb") as file:
            entries.update((message.context or "", message.id) for message in read_po(file) if message.id)
    assert [entry for entry, count in entries.items() if count > 1] == []
    assert [(context, text) for context, text in entries if context not in IDENTIFIERS and text not in used] == []


def test_both_languages_have_the_same_entries_with_the_gaps_of_the_english():
    russian, ukrainian = (catalogue_for(language).entries for language in LANGUAGES)
    assert russian.keys() == ukrainian.keys()
    other_gaps = {key[1] for key in russian if not gaps(key[1]) == gaps(russian[key]) == gaps(ukrainian[key])}
    assert other_gaps == set()
    assert [text for text in ukrainian.values() if re.search("[ыэъё]", text)] == []
    assert [text for text in russian.values() if re.search("[іїєґ]", text)] == []


def test_no_template_is_put_together_from_pieces():
    built = [
        f"{path}:{node.lineno}"
        for path, tree in source_trees().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message" and node.args
        if isinstance(node.args[0], ast.JoinedStr | ast.BinOp)
    ]
    assert built == []


@pytest.mark.parametrize("name", tiered(template_paths()))
def test_every_description_in_a_bill_is_a_whole_statement_with_a_translation(name):
    """The descriptions of keys reach the bill as data, so extraction does not find them."""
    descriptions = [parameter.description for parameter in solve_template(name).solution.parameters.values()]
    # In a machine, the name of a mechanism stands before each of its descriptions.
    descriptions = [each.items[-1] if isinstance(each, Listing) else each for each in descriptions]
    messages = [each for each in descriptions if isinstance(each, Message)]
    assert len(messages) > len(descriptions) / 2
    assert [each for each in messages if not catalogue_for("ru").find(each.template, each.context)] == []
    assert [each for each in descriptions if re.match(r"(Of|It|They|What|And) ", each)] == []
