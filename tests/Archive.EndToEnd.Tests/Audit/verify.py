#!/usr/bin/env python3
"""Checks an export, a receipt, a checkpoint or a proof of growth, following docs/stored-format.md alone.

    verify.py FILE

Prints what the file holds as JSON, or exits 1. It shares no code with Archive and needs only Python 3.8.
"""
import base64, datetime, hashlib, io, json, struct, sys


def require(condition, problem):
    if not condition:
        sys.exit(f"failed: {problem}")


def sha(data):
    return hashlib.sha256(data).digest()


# Signatures: ECDSA on P-256 (FIPS 186-4).
P = 2**256 - 2**224 + 2**192 + 2**96 - 1
N = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
G = (0x6B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296, 0x4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5)


def add(a, b):
    if a is None or b is None:
        return a or b
    if a[0] == b[0] and (a[1] + b[1]) % P == 0:
        return None
    slope = 3 * (a[0] ** 2 - 1) * pow(2 * a[1], -1, P) if a == b else (b[1] - a[1]) * pow(b[0] - a[0], -1, P)
    x = (slope**2 - a[0] - b[0]) % P
    return x, (slope * (a[0] - x) - a[1]) % P


def times(k, point):
    return None if k == 0 else add(times(k // 2, add(point, point)), point if k % 2 else None)


def check_signature(key, message, der):
    r, s = int.from_bytes(der[4:4 + der[3]], "big"), int.from_bytes(der[6 + der[3]:], "big")
    pair = b"".join(bytes([2, v.bit_length() // 8 + 1]) + v.to_bytes(v.bit_length() // 8 + 1, "big") for v in (r, s))
    require(der == bytes([0x30, len(pair)]) + pair and 0 < r < N and 0 < s <= N // 2, "the signature's form")
    point, w = (int.from_bytes(key[27:59], "big"), int.from_bytes(key[59:], "big")), pow(s, -1, N)
    require(add(times(int.from_bytes(sha(message), "big") * w % N, G), times(r * w % N, point))[0] % N == r, "the signature")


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
        return [lambda: None, self.text, self.count, self.integer, self.number, self.period][self.count()]()

    def table(self):
        return self.text(), self.list(self.text), self.text(), self.list(self.text), self.list(lambda: self.list(self.cell))


def period_name(frequency, i):
    if frequency < 2:
        return datetime.date.fromordinal(i + 1).isoformat()
    return [f"{i // 12 + 1:04}-{i % 12 + 1:02}", f"{i // 4 + 1:04}-Q{i % 4 + 1}", f"{i // 2 + 1:04}-S{i % 2 + 1}", f"{i + 1:04}"][frequency - 2]


class Ledger:
    WITHDRAWN = object()

    def __init__(self):
        self.releases, self.records = {}, {}

    def take(self, entry):
        """Reads an entry, and returns its position, its time and the hash that it names."""
        r = Reader(entry)
        require(r.count() == 1, "the entry's format")
        position, time, previous, _actor, kind = r.count(), r.integer(), r.read(32), r.text(), r.count()
        start, subject = r.tell(), r.text()
        if kind == 1:
            number, _zone, published, _basis, coverage = r.count(), r.text(), r.integer(), r.count(), r.count()
            r.text(), r.read(32), r.optional(r.bytes)
            series = {name: self.unpack(subject, name, Reader(packed)) for name, packed in r.list(lambda: (r.text(), r.bytes()))}
            self.releases[subject, number] = {"published": published, "coverage": coverage, "series": series, "stands": True}
        elif kind == 2:
            number, _reason = r.count(), r.text()
            self.releases[subject, number]["stands"] = False
        elif kind in (3, 4):
            r.text() if kind == 3 else r.count()
        elif kind == 7:
            _text, _engine = r.text(), r.count()
            r.list(lambda: (r.text(), r.count()))
        else:
            require(kind in (5, 6), "the event's kind")
            r.text(), r.integer()
            if kind == 5:
                r.text(), r.text(), r.period(), r.integer()
            r.text(), r.count(), r.read(64), r.integer()
            record = sha(entry[start:r.tell()]).hex()[:20]
            r.count(), r.count(), r.count()
            self.records[record] = r.number() if kind == 5 else None
            r.list((lambda: r.read(16)) if kind == 5 else r.table), r.optional(r.text)
        require(r.read() == b"", "the entry's end")
        return position, time, previous

    def unpack(self, dataset, name, r):
        base, frequency, start, length = r.count(), r.count(), r.count(), r.count()
        r.optional(lambda: r.list(lambda: (r.text(), r.text())))
        cells, index = dict(self.releases[dataset, base]["series"][name]) if base else {}, 0
        while r.tell() < len(r.getvalue()):
            index += r.count()
            run, state = divmod(r.count(), 4)
            for i in range(index, index + run):
                cells.pop((frequency, i), None)
                if state:
                    cells[frequency, i] = r.number() if state == 3 else None if state == 1 else self.WITHDRAWN
            index += run
        return {period: cell for period, cell in cells.items() if start <= period[1] < start + length}

    def latest(self):
        """Every series as it stands after all the releases, taken in order of publication."""
        state = {}
        for (dataset, _), release in sorted(self.releases.items(), key=lambda item: (item[1]["published"], -item[1]["coverage"])):
            if not release["stands"]:
                continue
            if release["coverage"] == 2:
                state = {key: cells for key, cells in state.items() if key[0] != dataset}
            for name, cells in release["series"].items():
                state[dataset, name] = {**(state.get((dataset, name), {}) if release["coverage"] == 0 else {}), **cells}
        return {f"{dataset}/{name} {period_name(*period)}": cell for (dataset, name), cells in state.items() for period, cell in cells.items() if cell is not self.WITHDRAWN}


def value(lines, name):
    require(lines[0].startswith(name + " "), f"the line '{name}'")
    return lines.pop(0)[len(name) + 1:]


def path(lines):
    return [bytes.fromhex(value(lines, "path")) for _ in range(sum(line.startswith("path ") for line in lines))]


def checkpoint(lines):
    body = "".join(line + "\n" for line in lines[:5]).encode()
    require(value(lines, "archive") == "checkpoint 1", "the checkpoint's title")
    size, root, _time, key = int(value(lines, "entries")), bytes.fromhex(value(lines, "root")), value(lines, "time"), base64.b64decode(value(lines, "key"))
    check_signature(key, body, base64.b64decode(value(lines, "signature")))
    return size, root, key


def proof(lines, ledger):
    if lines[0] == "archive checkpoint 1":
        return checkpoint(lines)
    if value(lines, "archive") == "receipt 1":
        record, position, entry = value(lines, "record"), int(value(lines, "position")), base64.b64decode(value(lines, "entry"))
        hashes, (size, root, key), leaf = path(lines), checkpoint(lines), sha(b"\0" + entry)
        require(ledger.take(entry)[0] == position <= size and record in ledger.records, "the record")
        require(climb(position - 1, size - 1, hashes, leaf, leaf)[1] == root, "the audit path")
        return size, root, key
    (old_size, old_root, _), hashes, (size, root, key) = checkpoint(lines), path(lines), checkpoint(lines)
    require(old_size <= size, "the order of the checkpoints")
    if old_size:
        index, last = old_size - 1, size - 1
        while index % 2:
            index, last = index // 2, last // 2
        first = hashes.pop(0) if index and old_size < size else old_root
        require((old_root == root and not hashes) if old_size == size else climb(index, last, hashes, first, first) == (old_root, root), "the consistency proof")
    return size, root, key


def export(data, ledger):
    r, stack, size, last_hash, last_time = Reader(data), [], 0, bytes(32), None
    r.read(17)
    tag, length = struct.unpack("<cI", r.read(5))
    require(tag == b"S", "the scope")
    experiment = r.read(length)
    while True:
        tag, number = struct.unpack("<cI", r.read(5))
        if tag == b"C":
            break
        if tag == b"E":
            entry, level, subtree = r.read(number), 0, r.read(32)
            require(sha(b"\0" + entry) == subtree, f"the hash of entry {size + 1}")
            position, time, previous = ledger.take(entry)
            require(position == size + 1 and last_hash in (previous, None) and (last_time is None or time >= last_time), f"the place of entry {size + 1}")
            last_hash, last_time = subtree, time
        else:
            require(tag == b"G" and experiment and number <= 60 and size % 2**number == 0, "a frame")
            level, subtree, last_hash = number, r.read(32), None
        size += 2**level
        while stack and stack[-1][0] == level:
            level, subtree = level + 1, node(stack.pop()[1], subtree)
        stack.append((level, subtree))
    root = stack.pop()[1] if stack else sha(b"")
    while stack:
        root = node(stack.pop()[1], root)
    signed = checkpoint(r.read(number).decode().split("\n"))
    require(signed[:2] == (size, root), "the root")
    check_signature(signed[2], data[:r.tell()], r.read())
    return signed


def main(file):
    with open(file, "rb") as stream:
        data, ledger = stream.read(), Ledger()
    size, root, key = export(data, ledger) if data.startswith(b"archive export 1\n") else proof(data.decode().split("\n"), ledger)
    print(json.dumps({"entries": size, "root": root.hex(), "key": sha(key).hex(), "records": ledger.records, "latest": ledger.latest()}))


if __name__ == "__main__":
    main(sys.argv[1])
