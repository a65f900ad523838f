"""Prometheus's text format, parsed."""

import re

SAMPLE = re.compile(r"(\w+)(?:\{(.*)\})? (\S+)")
LABEL = re.compile(r'(\w+)="((?:[^"\\]|\\.)*)"')


def _unescape(text):
    return re.sub(r"\\(.)", lambda match: "\n" if match[1] == "n" else match[1], text)


class Metrics:
    def __init__(self, text):
        self.text = text
        self.samples = []  # (name, labels, value)
        for line in text.split("\n"):
            if line and not line.startswith("#"):
                name, labels, value = SAMPLE.match(line).groups("")
                self.samples.append(
                    (name, {key: _unescape(raw) for key, raw in LABEL.findall(labels)}, float(value)))

    def values(self, metric, **labels):
        """Of every sample that has at least these labels."""
        return [value for name, has, value in self.samples
                if name == metric and labels.items() <= has.items()]

    def value(self, metric, **labels):
        """Of the one such sample, or None."""
        values = self.values(metric, **labels)
        assert len(values) <= 1, f"{len(values)} samples of {metric} match {labels}"
        return values[0] if values else None

    def total(self, metric, **labels):
        return sum(self.values(metric, **labels))
