#!/usr/bin/env python3
"""Checks an export, a receipt, a checkpoint or a proof of growth, following docs/stored-format.md alone.

    verify.py FILE

Prints what the file holds as JSON, or exits 1. It shares no code with Archive and needs only Python 3.8.
"""
import base64
import collections
import datetime
import hashlib
import io
import json
import struct
import sys

EXPORT_TITLE = b"archive export 1\n"


def require(condition, problem):
    if not condition:
        sys.exit(f"failed: {problem}")


def sha(data):
    return hashlib.sha256(data).digest()


# Signatures: ECDSA on P-256 (FIPS 186-4).
P = 2**256 - 2**224 + 2**192 + 2**96 - 1
N = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
G = (
    0x6B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296,
    0x4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5,
)


def add(a, b):
    """Adds two points. None is the point at infinity."""
    if a is None or b is None:
        return a or b
    if a[0] == b[0] and (a[1] + b[1]) % P == 0:
        return None
    if a == b:
        slope = 3 * (a[0] ** 2 - 1) * pow(2 * a[1], -1, P)
    else:
        slope = (b[1] - a[1]) * pow(b[0] - a[0], -1, P)
    x = (slope**2 - a[0] - b[0]) % P
    return x, (slope * (a[0] - x) - a[1]) % P


def times(k, point):
    if k == 0:
        return None
    even_part = times(k // 2, add(point, point))
    return add(even_part, point) if k % 2 else even_part


def big_endian(data):
    return int.from_bytes(data, "big")


def der_integer(number):
    length = number.bit_length() // 8 + 1
    return bytes([2, length]) + number.to_bytes(length, "big")


def check_signature(key, message, der):
    r_length = der[3]
    r = big_endian(der[4 : 4 + r_length])
    s = big_endian(der[6 + r_length :])
    pair = der_integer(r) + der_integer(s)
    require(der == bytes([0x30, len(pair)]) + pair and 0 < r < N and 0 < s <= N // 2, "the signature's form")

    public_point = big_endian(key[27:59]), big_endian(key[59:])
    inverse = pow(s, -1, N)
    from_message = times(big_endian(sha(message)) * inverse % N, G)
    from_key = times(r * inverse % N, public_point)
    require(add(from_message, from_key)[0] % N == r, "the signature")


# The Merkle tree (RFC 6962). The proofs are checked from the leaf up, by the bits of its index.
def node(left, right):
    return sha(b"\1" + left + right)


def climb(index, last, path, old, new):
    for sibling in path:
        require(last > 0, "the path's length")
        if index % 2 or index == last:
            old, new = node(sibling, old), node(sibling, new)
            while index and index % 2 == 0:
                index, last = index // 2, last // 2
        else:
            new = node(new, sibling)
        index, last = index // 2, last // 2
    require(last == 0, "the path's length")
    return old, new


class Reader(io.BytesIO):
    def count(self):
        byte = self.read(1)[0]
        return byte if byte < 128 else byte - 128 + (self.count() << 7)

    def integer(self):
        value = self.count()
        return -(value + 1) // 2 if value % 2 else value // 2

    def number(self):
        value = struct.unpack("<d", self.read(8))[0]
        return value if value == value else None

    def bytes(self):
        return self.read(self.count())

    def text(self):
        return self.bytes().decode()

    def list(self, item):
        return [item() for _ in range(self.count())]

    def optional(self, item):
        return item() if self.count() else None

    def period(self):
        return period_name(self.count(), self.count())

    def cell(self):
        readers = [lambda: None, self.text, self.count, self.integer, self.number, self.period]
        return readers[self.count()]()

    def skip(self, *fields):
        """Reads past fields that the check does not need, each given by its reader."""
        for field in fields:
            field()

    def hash(self):
        return self.read(32)

    def table(self):
        self.text()  # title
        self.list(self.text)  # notes
        self.text()  # name
        self.list(self.text)  # columns
        self.list(lambda: self.list(self.cell))


def period_name(frequency, index):
    if frequency < 2:
        return datetime.date.fromordinal(index + 1).isoformat()
    if frequency == 2:
        return f"{index // 12 + 1:04}-{index % 12 + 1:02}"
    if frequency == 3:
        return f"{index // 4 + 1:04}-Q{index % 4 + 1}"
    if frequency == 4:
        return f"{index // 2 + 1:04}-S{index % 2 + 1}"
    return f"{index + 1:04}"


RELEASE, RETRACTION, EXPERIMENT, WATCH, FORECAST, ANALYSIS, EXPERIMENT_WITH_ENGINE = range(1, 8)
PARTIAL, NAMED_SERIES, WHOLE_DATASET = range(3)
ABSENT, MISSING, WITHDRAWN, NUMBER = range(4)
WITHDRAWN_CELL = object()


class Ledger:
    def __init__(self):
        self.releases = {}
        self.records = {}

    def take(self, entry):
        """Reads an entry, and returns its position, its time and the hash that it names."""
        reader = Reader(entry)
        require(reader.count() == 1, "the entry's format")
        position = reader.count()
        time = reader.integer()
        previous = reader.hash()
        reader.text()  # actor
        self.take_event(reader.count(), reader)
        require(reader.read() == b"", "the entry's end")
        return position, time, previous

    def take_event(self, kind, reader):
        if kind == RELEASE:
            self.take_release(reader)
        elif kind == RETRACTION:
            dataset = reader.text()
            self.releases[dataset, reader.count()]["stands"] = False
            reader.text()  # reason
        elif kind == EXPERIMENT:
            reader.skip(reader.text, reader.text)
        elif kind == EXPERIMENT_WITH_ENGINE:
            reader.skip(reader.text, reader.text, reader.count)
            reader.list(lambda: reader.skip(reader.text, reader.count))
        elif kind == WATCH:
            reader.skip(reader.text, reader.count)
        else:
            require(kind in (FORECAST, ANALYSIS), "the event's kind")
            self.take_record(kind, reader)

    def take_release(self, reader):
        dataset = reader.text()
        number = reader.count()
        reader.text()  # zone
        published = reader.integer()
        reader.count()  # basis
        coverage = reader.count()
        reader.skip(reader.text, reader.hash)  # source
        reader.optional(reader.bytes)

        statements = reader.list(lambda: (reader.text(), reader.bytes()))
        series = {name: self.unpack(dataset, name, Reader(packed)) for name, packed in statements}
        self.releases[dataset, number] = dict(published=published, coverage=coverage, series=series, stands=True)

    def take_record(self, kind, reader):
        start = reader.tell()
        reader.skip(reader.text, reader.text, reader.integer)  # question
        if kind == FORECAST:
            reader.skip(reader.text, reader.text, reader.period, reader.integer)
        reader.skip(reader.text, reader.count, reader.hash, reader.hash, reader.integer)  # causes
        record = sha(reader.getvalue()[start : reader.tell()]).hex()[:20]

        reader.skip(reader.count, reader.count, reader.count)  # circumstances
        if kind == FORECAST:
            self.records[record] = reader.number()
            reader.list(lambda: reader.skip(reader.number, reader.number))
        else:
            self.records[record] = None
            reader.list(reader.table)
        reader.optional(reader.text)  # failure

    def unpack(self, dataset, name, reader):
        base = reader.count()
        frequency = reader.count()
        start = reader.count()
        length = reader.count()
        reader.optional(lambda: reader.list(lambda: reader.skip(reader.text, reader.text)))  # metadata

        cells = dict(self.releases[dataset, base]["series"][name]) if base else {}
        end_of_run = 0
        while reader.tell() < len(reader.getvalue()):
            start_of_run = end_of_run + reader.count()
            count, state = divmod(reader.count(), 4)
            end_of_run = start_of_run + count
            for index in range(start_of_run, end_of_run):
                if state == ABSENT:
                    cells.pop((frequency, index), None)
                elif state == NUMBER:
                    cells[frequency, index] = reader.number()
                else:
                    cells[frequency, index] = None if state == MISSING else WITHDRAWN_CELL
        return {period: cell for period, cell in cells.items() if start <= period[1] < start + length}

    def latest(self):
        """Every series as it stands after all the releases, taken in order of publication."""
        state = {}
        standing = [(dataset, release) for (dataset, _), release in self.releases.items() if release["stands"]]
        standing.sort(key=lambda item: (item[1]["published"], -item[1]["coverage"]))
        for dataset, release in standing:
            if release["coverage"] == WHOLE_DATASET:
                state = {key: cells for key, cells in state.items() if key[0] != dataset}
            for name, cells in release["series"].items():
                kept = state.get((dataset, name), {}) if release["coverage"] == PARTIAL else {}
                state[dataset, name] = {**kept, **cells}
        return {
            f"{dataset}/{name} {period_name(*period)}": cell
            for (dataset, name), cells in state.items()
            for period, cell in cells.items()
            if cell is not WITHDRAWN_CELL
        }


# Each check takes its own lines off the front of the list, and returns the last checkpoint.
Checkpoint = collections.namedtuple("Checkpoint", "size root key")


def value(lines, name):
    require(lines[0].startswith(name + " "), f"the line '{name}'")
    return lines.pop(0)[len(name) + 1 :]


def path(lines):
    length = sum(line.startswith("path ") for line in lines)
    return [bytes.fromhex(value(lines, "path")) for _ in range(length)]


def check_checkpoint(lines):
    body = "".join(line + "\n" for line in lines[:5]).encode()
    require(value(lines, "archive") == "checkpoint 1", "the checkpoint's title")
    size = int(value(lines, "entries"))
    root = bytes.fromhex(value(lines, "root"))
    value(lines, "time")
    key = base64.b64decode(value(lines, "key"))
    check_signature(key, body, base64.b64decode(value(lines, "signature")))
    return Checkpoint(size, root, key)


def check_receipt(lines, ledger):
    record = value(lines, "record")
    position = int(value(lines, "position"))
    entry = base64.b64decode(value(lines, "entry"))
    hashes = path(lines)
    signed = check_checkpoint(lines)

    require(ledger.take(entry)[0] == position <= signed.size and record in ledger.records, "the record")
    leaf = sha(b"\0" + entry)
    _, root = climb(position - 1, signed.size - 1, hashes, leaf, leaf)
    require(root == signed.root, "the audit path")
    return signed


def check_growth(lines):
    earlier = check_checkpoint(lines)
    hashes = path(lines)
    later = check_checkpoint(lines)
    require(earlier.size <= later.size, "the order of the checkpoints")
    if earlier.size == 0:
        return later
    if earlier.size == later.size:
        require(earlier.root == later.root and not hashes, "the consistency proof")
        return later

    index = earlier.size - 1
    last = later.size - 1
    while index % 2:
        index //= 2
        last //= 2
    first = hashes.pop(0) if index else earlier.root
    require(climb(index, last, hashes, first, first) == (earlier.root, later.root), "the consistency proof")
    return later


def check_proof(lines, ledger):
    if lines[0] == "archive checkpoint 1":
        return check_checkpoint(lines)
    if value(lines, "archive") == "receipt 1":
        return check_receipt(lines, ledger)
    return check_growth(lines)


class Tree:
    """A Merkle tree as its complete subtrees, the largest first."""

    def __init__(self):
        self.size = 0
        self.subtrees = []

    def add(self, level, subtree):
        self.size += 2**level
        while self.subtrees and self.subtrees[-1][0] == level:
            _, left = self.subtrees.pop()
            subtree = node(left, subtree)
            level += 1
        self.subtrees.append((level, subtree))

    def root(self):
        if not self.subtrees:
            return sha(b"")
        _, root = self.subtrees[-1]
        for _, left in reversed(self.subtrees[:-1]):
            root = node(left, root)
        return root


def check_export(data, ledger):
    reader = Reader(data)
    reader.read(len(EXPORT_TITLE))
    tag, length = struct.unpack("<cI", reader.read(5))
    require(tag == b"S", "the scope")
    experiment = reader.read(length)

    tree = Tree()
    last_hash = bytes(32)
    last_time = None
    while True:
        tag, number = struct.unpack("<cI", reader.read(5))
        if tag == b"C":
            break
        if tag == b"E":
            expected = tree.size + 1
            entry = reader.read(number)
            leaf = reader.hash()
            require(sha(b"\0" + entry) == leaf, f"the hash of entry {expected}")
            position, time, previous = ledger.take(entry)
            is_linked = last_hash in (previous, None)
            is_in_time = last_time is None or time >= last_time
            require(position == expected and is_linked and is_in_time, f"the place of entry {expected}")
            tree.add(0, leaf)
            last_hash = leaf
            last_time = time
        else:
            require(tag == b"G" and experiment and number <= 60 and tree.size % 2**number == 0, "a frame")
            tree.add(number, reader.hash())
            last_hash = None

    signed = check_checkpoint(reader.read(number).decode().split("\n"))
    require(signed.size == tree.size and signed.root == tree.root(), "the root")
    content = data[: reader.tell()]
    check_signature(signed.key, content, reader.read())
    return signed


def main(file):
    with open(file, "rb") as stream:
        data = stream.read()

    ledger = Ledger()
    if data.startswith(EXPORT_TITLE):
        signed = check_export(data, ledger)
    else:
        signed = check_proof(data.decode().split("\n"), ledger)

    summary = {
        "entries": signed.size,
        "root": signed.root.hex(),
        "key": sha(signed.key).hex(),
        "records": ledger.records,
        "latest": ledger.latest(),
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main(sys.argv[1])
