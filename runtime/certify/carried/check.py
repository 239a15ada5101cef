#!/usr/bin/env python3
"""Checks the certificate in this folder, all but its SAT proofs, and prints the commands that check those.

    python3 check.py                    exits with 0 if all holds, 1 at a fault, 3 if something is left unchecked
    python3 check.py --cube FILE N      prints as DIMACS the formula of an iCNF file under its Nth cube

It needs Python 3.9 and nothing else. No floating-point number occurs. Vertices and colors count from 1.
"""
import ast
import itertools
import json
import math
import re
import shlex
import sys
from fractions import Fraction
from pathlib import Path


class Fault(Exception):
    pass


class Unchecked(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise Fault(fault)


def lines(path):
    return [line.strip() for line in path.read_text("utf-8-sig").splitlines() if line.strip()]


def rows(path):
    return [[int(word) if re.fullmatch("-?[0-9]+", word) else word for word in line.split()] for line in lines(path)]


def read_json(path, keys):
    def unambiguous(pairs):
        names = [name for name, _ in pairs]
        require(len(set(names)) == len(names) and set(names) <= set(keys.split()),
                f"{path}: a key is repeated or unknown")
        return dict(pairs)
    return json.loads(path.read_text("utf-8-sig"), object_pairs_hook=unambiguous)


# Exact numbers ---------------------------------------------------------------------------------------------------

def prime_factors(n):
    if n > 10**12:
        raise Unchecked(f"{n} is too large to factor")
    p = 2
    while n > 1:
        p = p if p * p <= n else n
        if n % p:
            p += 1
        else:
            n //= p
            yield p


class Field:
    """A number is a dict that maps (m, k) to the rational coefficient of sqrt(m) z^k. Here z = exp(2 pi i/n), 8 divides
    n, and m is squarefree and prime to n. With k as `total` leaves it these are a basis, so that equal numbers are
    equal dicts."""

    def __init__(self, n):
        if n > 10**4:
            raise Unchecked(f"it needs roots of unity of order {n}")
        self.n, self.primes = n, sorted(set(prime_factors(n)))

    def total(self, terms):
        """Adds up terms (m, k, coefficient). For each prime p of n, the p roots z^(k + jn/p) add up to 0: one goes."""
        n = self.n
        for p in self.primes:
            q = math.gcd(n, p**20)
            terms = [term for m, k, c in terms for term in
                     ([(m, k, c)] if k % q < q - q // p else [(m, k + j * n // p, -c) for j in range(1, p)])]
        number = {}
        for m, k, c in terms:
            number[m, k % n] = number.get((m, k % n), 0) + c
        return {key: c for key, c in number.items() if c}

    def add(self, a, b, sign=1):
        return {key: c for key in {*a, *b} if (c := a.get(key, 0) + sign * b.get(key, 0))}

    def multiply(self, a, b):
        return self.total([(m * r // math.gcd(m, r)**2, k + j, c * d * math.gcd(m, r))
                           for (m, k), c in a.items() for (r, j), d in b.items()])

    def cos(self, turn):
        k = turn * self.n
        if k.denominator != 1:
            raise Unchecked("it has an angle that is not written as k*Pi/n")
        return self.total([(1, int(k), Fraction(1, 2)), (1, -int(k), Fraction(1, 2))])

    def sqrt_of_prime(self, p):
        if self.n % p:
            return {(p, 0): 1}
        if p == 2:
            return self.multiply({(1, 0): 2}, self.cos(Fraction(1, 8)))
        turn = 0 if p % 4 == 1 else -self.n // 4  # Gauss's sum is sqrt(p) or i sqrt(p)
        return self.total([(1, j * j * self.n // p + turn, 1) for j in range(p)])

    def evaluate(self, node):
        """Evaluates integers, + - *, division by an integer, Sqrt[integer], and Cos and Sin of k*Pi/n."""
        kind, text = type(getattr(node, "op", node)), ast.unparse(node) if isinstance(node, ast.Call) else ""
        if kind is ast.Constant and type(node.value) is int:
            return self.total([(1, 0, node.value)])
        if kind is ast.USub:
            return self.add({}, self.evaluate(node.operand), -1)
        if kind in (ast.Add, ast.Sub):
            return self.add(self.evaluate(node.left), self.evaluate(node.right), 1 if kind is ast.Add else -1)
        if kind is ast.Mult:
            return self.multiply(self.evaluate(node.left), self.evaluate(node.right))
        if kind is ast.Div and type(getattr(node.right, "value", None)) is int:
            return self.multiply(self.evaluate(node.left), {(1, 0): Fraction(1, node.right.value)})
        if root := re.fullmatch(r"Sqrt\(([1-9]\d*)\)", text):
            number = {(1, 0): 1}
            for p in prime_factors(int(root[1])):
                number = self.multiply(number, self.sqrt_of_prime(p))
            return number
        if angle := re.fullmatch(r"(Cos|Sin)\((?:(\d+) \* )?Pi / (\d+)\)", text):
            return self.cos(Fraction(int(angle[2] or 1), 2 * int(angle[3])) - Fraction(angle[1] == "Sin", 4))
        raise Unchecked(f"this script does not know {ast.unparse(node)[:60]}")

    def residues(self, numbers):
        """Returns a prime, and the images of the numbers under a ring homomorphism to the integers modulo it."""
        n, primes = self.n, {p for m in {m for x in numbers for m, _ in x} for p in prime_factors(m)}
        if len(primes) > 12:
            raise Unchecked("it has square roots of more than 12 primes")
        denominator = math.lcm(*{c.denominator for x in numbers for c in x.values()})
        P = next(P for P in itertools.count(10**5 // n * n + 1, n) if denominator % P
                 and all(pow(p, P // 2, P) == 1 for p in primes) and next(prime_factors(P)) == P)
        z = next(z for z in (pow(g, P // n, P) for g in range(2, P))
                 if all(pow(z, n // p, P) != 1 for p in self.primes))
        root = {p: next(r for r in range(P) if (r * r - p) % P == 0) for p in primes}
        return P, [sum(c.numerator * pow(c.denominator, -1, P) * pow(z, k, P)
                       * math.prod(r for p, r in root.items() if m % p == 0) for (m, k), c in x.items()) % P
                   for x in numbers]


def pairs_at(path, distances):
    """Returns the number of points in a file, and all pairs of them at one of the distances, which are texts."""
    texts = [line for line in lines(path) if line != "{}"] + ["{" + text + ", 0}" for text in distances]
    field = Field(math.lcm(8, *{2 * int(n) for text in texts for n in re.findall(r"Pi/(\d+)", text)}))
    xs, ys = [], []
    for text in texts:
        if not re.fullmatch(r"\{([-+*/ ()0-9,\]]|(Sqrt|Cos|Sin)\[|Pi)*\}", text) or "**" in text:
            raise Unchecked(f"this script cannot read {text[:60]}")
        x, y = ast.parse(text.translate(str.maketrans("{}[]", "()()")), mode="eval").body.elts
        xs.append(field.evaluate(x))
        ys.append(field.evaluate(y))
    count = len(xs) - len(distances)
    xs, ys, squares = xs[:count], ys[:count], [field.multiply(d, d) for d in xs[count:]]
    require(len({(frozenset(x.items()), frozenset(y.items())) for x, y in zip(xs, ys)}) == len(xs),
            f"{path}: a point occurs twice")
    P, residues = field.residues(xs + ys + squares)
    images, wanted = list(zip(residues[:count], residues[count:])), set(residues[2 * count:])
    fits, pairs = {}, set()
    for v, (x, y) in enumerate(images):
        for u in [u for u, (s, t) in enumerate(images[:v]) if ((x - s)**2 + (y - t)**2) % P in wanted]:  # no other can
            dx, dy = field.add(xs[v], xs[u], -1), field.add(ys[v], ys[u], -1)
            step = frozenset(dx.items()), frozenset(dy.items())
            if step not in fits:
                fits[step] = field.add(field.multiply(dx, dx), field.multiply(dy, dy)) in squares
            if fits[step]:
                pairs.add((u + 1, v + 1))
    return len(xs), pairs


# Graphs: n vertices, and a set of edges (u, v) with u < v -----------------------------------------------------------

def edge(u, v):
    return min(u, v), max(u, v)


def distinct_vertices(vertices, n):
    return len(set(vertices)) == len(vertices) and all(type(v) is int and 1 <= v <= n for v in vertices)


def is_coloring(colors, n, edges, k, absent=None):
    return (len(colors) == n and all(colors[v - 1] in range(1, k + 1) for v in range(1, n + 1) if v != absent)
            and all(colors[u - 1] != colors[v - 1] for u, v in edges if absent not in (u, v)))


def check_formula(folder, n, edges, k, clique):
    """If the graph has a k-coloring, it has one that gives the clique the colors 1, 2, ..., and that is a model."""
    require(distinct_vertices(clique, n) and len(clique) <= k
            and all(edge(u, v) in edges for u, v in itertools.combinations(clique, 2)), f"{folder}: the clique is none")
    colors = range(1, k + 1)
    clauses = [[(v - 1) * k + c for c in colors] + [0] for v in range(1, n + 1)]
    clauses += [[-(u - 1) * k - c, -(v - 1) * k - c, 0] for u, v in sorted(edges) for c in colors]
    clauses += [[(v - 1) * k + c, 0] for c, v in enumerate(clique, 1)]
    require(rows(folder / "formula.cnf") == [["p", "cnf", n * k, len(clauses)]] + clauses,
            f"{folder}/formula.cnf is not the graph's formula")
    return clauses


def check_cover(cubes, colors, edges, k, depth=0):
    """Every coloring that has these colors lies in one of the cubes, which are lists of (vertex, color)."""
    require(cubes, f"no cube covers the colors {colors}")
    if all(len(cube) > depth for cube in cubes):
        v = cubes[0][depth][0]
        for c in set(range(1, k + 1)) - {c for u, c in colors.items() if edge(u, v) in edges}:
            check_cover([cube for cube in cubes if cube[depth] == (v, c)], {**colors, v: c}, edges, k, depth + 1)


def lowers(symmetry, order, colors):
    """Take a coloring with these colors, give each vertex the color of its image, and rename the colors in the order
    in which they appear. Is the result sure to be smaller, as a word along the order?"""
    names = {}
    for v in order:
        if v not in colors or symmetry[v - 1] not in colors:
            return False
        renamed = names.setdefault(colors[symmetry[v - 1]], len(names) + 1)
        if renamed != colors[v]:
            return renamed < colors[v]
    return False


def check_cubes(folder, plan, n, edges, k, clique, clauses):
    """The smallest coloring along the order fits the clique, and no symmetry lowers it. So it is in a listed cube."""
    listed = rows(folder / "cubes.icnf")
    head, cubes = listed[:len(clauses) + 1], listed[len(clauses) + 1:]
    require(head == [["p", "inccnf"]] + clauses and all(cube[0] == "a" and cube[-1] == 0 for cube in cubes),
            f"{folder}/cubes.icnf is not the formula followed by cubes")
    cubes, mirrored = [cube[1:-1] for cube in cubes], plan.get("mirrored", [])
    require(all(x in range(1, n * k + 1) for cube in cubes + mirrored for x in cube),
            f"{folder}: a cube has a stray number")
    leaves = [[((x - 1) // k + 1, (x - 1) % k + 1) for x in cube] for cube in cubes + mirrored]
    fixed, order, symmetries = dict(zip(clique, range(1, k + 1))), plan.get("order", []), plan.get("symmetries", [])
    check_cover(leaves, fixed, edges, k)
    for i, s in enumerate(symmetries, 1):
        require(len(s) == n and distinct_vertices(s, n) and all(edge(s[u - 1], s[v - 1]) in edges for u, v in edges),
                f"{folder}: symmetry {i} is false")
    for leaf in leaves[len(cubes):]:
        require(distinct_vertices(order, n) and order[:len(clique)] == clique, f"{folder}: the order is unfit")
        require(any(lowers(s, order, {**fixed, **dict(leaf)}) for s in symmetries), f"{folder}: nothing mirrors {leaf}")
    print(f"cubes:      {len(cubes)} cover all colorings, but for {len(mirrored)} that are mirrored")
    script, file = shlex.quote(__file__), shlex.quote(str(folder / "cubes.icnf"))
    return [f"for i in $(seq {len(cubes)}); do python3 {script} --cube {file} $i > part.cnf; "
            "kissat -q part.cnf part.drat; drat-trim part.cnf part.drat | grep -q 's VERIFIED' "
            "|| echo \"cube $i FAILED\"; done"]


def check_refutation(folder, n, edges, k, clique):
    """Returns commands that, if they succeed, complete a proof that the graph has no k-coloring."""
    clauses = check_formula(folder, n, edges, k, clique)
    plan = read_json(folder / "refutation.json", "method order symmetries mirrored pair apart merged vertices clique")
    if plan["method"] == "whole":
        return [shlex.join(["lrat-check", str(folder / "formula.cnf"), str(folder / "proof.lrat")])]
    if plan["method"] == "cubes":
        return check_cubes(folder, plan, n, edges, k, clique, clauses)
    require(plan["method"] == "sides", f"{folder}: the method is unknown")
    (a, b), commands = plan["pair"], []
    for case in ["apart"] if edge(a, b) in edges else ["apart", "merged"]:  # a and b get two colors, or one
        others = plan[case]["vertices"]
        require(distinct_vertices([a, b] + others, n), f"{folder}: the vertices of the case {case} are unfit")
        number = {v: i for i, v in enumerate(([a, b] if case == "apart" else [a]) + others, 1)}
        size, side = len(number), {(1, 2)} if case == "apart" else set()
        number.setdefault(b, 1)
        side |= {edge(number[u], number[v]) for u, v in edges if u in number and v in number}
        commands += check_refutation(folder / "sides" / case, size, side, k, plan[case]["clique"])
    return commands


def check(folder):
    """Returns whether everything was checked."""
    claims = read_json(folder / "certificate.json",
                       "format version graph vertices edges chromatic_number clique proof engine cubes critical "
                       "distances omitted_pairs edge_critical")
    require((claims["format"], claims["version"]) == ("spindle-certificate", 2), "this is no certificate of version 2")
    n, k, complete = claims["vertices"], claims["chromatic_number"], True
    header, *listed = rows(folder / "graph.edge")
    edges = {edge(u, v) for letter, u, v in listed if letter == "e" and distinct_vertices([u, v], n)}
    require(header == ["p", "edge", n, len(listed)] and len(edges) == len(listed) == claims["edges"],
            "graph.edge is not a graph of the claimed size")
    if claims["graph"] == "abstract":
        require(not (folder / "graph.vtx").exists(), "graph.vtx lies beside a certificate that says nothing of points")
        require(not {"distances", "omitted_pairs"} & set(claims), "an abstract graph has no distances")
        print(f"edges:      {len(edges)} on {n} vertices, of an abstract graph without points")
    else:
        require(claims["graph"] == ("distances" if "distances" in claims else "unit-distance"),
                "the kind of graph is unknown, or does not go with its distances")
        distances, omitted = claims.get("distances", ["1"]), claims.get("omitted_pairs", 0)
        require(type(distances) is list and distances, "the distances are no list")
        if claims["graph"] == "distances":
            print(f"distances:  {json.dumps(distances)}: NOT a certificate of a unit-distance graph")
        try:
            count, pairs = pairs_at(folder / "graph.vtx", distances)
            kind = "pairs at those distances" if "distances" in claims else "unit pairs"
            require(count == n and edges <= pairs and len(pairs - edges) == omitted,
                    f"graph.edge does not list the {kind} of graph.vtx" + (f", less {omitted}" if omitted else ""))
            which = f"all but {omitted} of" if omitted else "exactly"
            print(f"edges:      {len(edges)}, {which} the pairs at distance "
                  f"{' or '.join(distances)} of {n} different points")
        except (Unchecked, RecursionError) as reason:
            complete = False
            print(f"edges:      UNCHECKED against the points, because of their field: {reason}")
    colorings = rows(folder / "coloring.txt") or [[]]
    require(len(colorings) == 1 and is_coloring(colorings[0], n, edges, k), f"coloring.txt is no {k}-coloring")
    print(f"coloring:   proper, with at most {k} colors")
    if claims["critical"]:
        colorings = rows(folder / "critical.txt")
        require(len(colorings) == n and all(is_coloring(c, n, edges, k - 1, v) for v, c in enumerate(colorings, 1)),
                "critical.txt does not color the graph less each vertex")
        print(f"deletions:  less any vertex, the graph has a {k - 1}-coloring")
    if claims.get("edge_critical"):
        colorings = rows(folder / "edge-critical.txt")
        require(len(colorings) == len(edges)
                and all(is_coloring(c, n, edges - {e}, k - 1) for e, c in zip(sorted(edges), colorings)),
                "edge-critical.txt does not color the graph less each edge")
        print(f"deletions:  less any edge, the graph has a {k - 1}-coloring")
    if k == 0:
        return complete
    if claims["proof"] != "kept":
        check_formula(folder, n, edges, k - 1, claims["clique"])
        print(f"UNCHECKED:  that {k - 1} colors are too few. formula.cnf is right, but the folder has no proof of it.")
        return False
    commands = check_refutation(folder, n, edges, k - 1, claims["clique"])
    print(f"formulas:   right\n\nThe proof has NOT been checked here. {k - 1} colors are too few if this succeeds:\n")
    print(f"    spindle verify {shlex.quote(str(folder))} --checker cake_lpr\n\nor, without Spindle, these:\n")
    print("\n".join("    " + command for command in commands))
    return complete


def print_cube(path, index):
    clauses = [row for row in rows(path) if row[0] not in ("p", "a")]
    clauses += [[x, 0] for x in [row for row in rows(path) if row[0] == "a"][index - 1][1:-1]]
    print("p cnf", max(abs(x) for clause in clauses for x in clause), len(clauses))
    print("\n".join(" ".join(map(str, clause)) for clause in clauses))


if __name__ == "__main__":
    try:
        if len(sys.argv) == 4 and sys.argv[1] == "--cube":
            print_cube(Path(sys.argv[2]), int(sys.argv[3]))
        else:
            sys.exit(__doc__ if len(sys.argv) > 1 else 0 if check(Path(__file__).parent) else 3)
    except Fault as fault:
        sys.exit(f"FAULT: {fault}")
    except (OSError, ValueError, LookupError, TypeError, AttributeError, SyntaxError, ArithmeticError,
            RecursionError) as error:
        sys.exit(f"FAULT: a file is missing or malformed: {error!r}")
