"""Input that passes each stated limit, for the test of the messages and the benchmark of the cost.

A case's `files` takes a count: `allowed` must be accepted, and one more refused. `flood` is about
the most that the largest file holds.
"""

from typing import Callable, NamedTuple

MIB = 1 << 20
SOURCE, TABLE = 16 * MIB, 64 * MIB


class Case(NamedTuple):
    title: str
    files: Callable[[int], dict]  # names to texts; the first is the one to run
    allowed: int
    flood: int
    message: str
    options: tuple = ()
    status: int = 1

    def save(self, folder, count):
        """Returns the arguments of klapan that run it in that folder."""
        files = self.files(count)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        return ["run", next(iter(files)), "--cycles", "1", *self.options]


def krugol(body):
    return {"a.krg": f"Программа П Переменные Начало Цел32 n Лог b Конец Начало\n{body}\nКонец\n"}


def kaskad(body):
    return {"a.kst": f"VAR n : INTEGER; b : BOOLEAN; END_VAR BEGIN\n{body}\nEND;\n"}


def iec(body):
    return {"a.st": f"PROGRAM p VAR n : DINT; b : BOOL; END_VAR\n{body}\nEND_PROGRAM\n"}


def plcopen(body):
    return {"a.xml": '<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>'
            '<pou name="p" pouType="program"><interface><localVars><variable name="n"><type>'
            f"<DINT/></type></variable></localVars></interface><body>{body}</body></pou>"
            "</pous></types></project>\n"}


def diagram(expression, target="n"):
    return plcopen(
        '<FBD><inVariable localId="1"><position x="0" y="0"/><connectionPointOut/>'
        f'<expression>{expression}</expression></inVariable><outVariable localId="2">'
        '<position x="0" y="0"/><connectionPointIn><connection refLocalId="1"/>'
        f"</connectionPointIn><expression>{target}</expression></outVariable></FBD>")


def project(inside):
    return {"project.xml": '<project version="1"><programs><program file="a.krg"/></programs>'
            f"{inside}</project>\n", **krugol("")}


def with_table(text):
    return {**project('<variables file="v.csv"/>'), "v.csv": text}


def padded(files, name, size):
    """With line ends after the text of that file, up to that size."""
    return {**files, name: files[name] + "\n" * (size - len(files[name].encode()))}


def repeated(title, wrap, form, allowed, message):
    """`form` is what comes before, what opens, the middle, what closes and what comes after."""
    before, opening, middle, closing, after = form
    return Case(title, lambda n: wrap(before + opening * n + middle + closing * n + after), allowed,
                (SOURCE - 1000) // len((opening + closing).encode()), message)


def expression_cases(language, wrap, before, after, allowed_depth):
    deep, long = "limit of 200 levels", "limit of 2000 operators"
    return [repeated(f"{language}: {title}", wrap, (before, *form, after), allowed, message)
            for title, form, allowed, message in [
                ("brackets", ("(", "n", ")"), allowed_depth, deep),
                ("signs", ("- ", "n", ""), allowed_depth, deep),
                ("a chain of names", ("", "n", "+n"), 2000, long),
                ("a chain of constants", ("", "1", "*1"), 2000, long)]]


def size_case(title, files, name, size):
    return Case(f"{title}: size", lambda n: padded(files, name, n), size, size + 1,
                f"limit of {size // MIB}.0\N{NO-BREAK SPACE}MiB")


def numbered(title, files, allowed):
    return Case(title, files, allowed, 10**30, str(allowed))


def loop_case(language, wrap, loop):
    return Case(f"{language}: loop passes", lambda n: wrap(loop % n), 10**7, 2 * 10**9, "10000000",
                status=3)


def operand_case(language, wrap, line, each):
    """The count leaves room for the operands that `wrap` adds."""
    return Case(f"{language}: operands", lambda n: wrap(line * (n // each)), 4999000,
                (SOURCE - 1000) // len(line) * each, "limit of 5000000 operands")


CASES = [
    size_case("КРУГОЛ", krugol(""), "a.krg", SOURCE),
    size_case("Каскад", kaskad(""), "a.kst", SOURCE),
    size_case("IEC", iec(""), "a.st", SOURCE),
    size_case("diagram", diagram("n"), "a.xml", SOURCE),
    size_case("project.xml", project(""), "project.xml", TABLE),
    size_case("table", with_table("name\nВА1"), "v.csv", TABLE),

    *expression_cases("КРУГОЛ", krugol, "n = ", "", 200),
    *expression_cases("Каскад", kaskad, "n := ", ";", 199),
    *expression_cases("IEC", iec, "n := ", ";", 199),
    # A box's text counts towards the limit on a diagram's elements, which a flood would meet first.
    *(case._replace(flood=100000) for case in expression_cases("diagram", diagram, "", "", 200)),
    repeated("КРУГОЛ: blocks", krugol, ("", "Если b {", "", "}", ""), 200, "limit of 200 levels"),
    repeated("Каскад: blocks", kaskad, ("", "IF b THEN ", "", "END_IF;", ""), 199,
             "limit of 200 levels"),
    repeated("IEC: blocks", iec, ("", "IF b THEN ", "", "END_IF;", ""), 199, "limit of 200 levels"),
    repeated("project.xml: nesting", project, ("", "<a>", "", "</a>", ""), 199, "limit of 200"),
    Case("project.xml: attributes", lambda n: project(
        "<a " + " ".join(f'a{i}="=>"' for i in range(n)) + f"/><!-- <a {'=' * 2000} -->"),
        1000, TABLE // 15, "limit of 1000 attributes"),

    *(numbered(f"КРУГОЛ: {kind}", lambda n, kind=kind: krugol(f"{kind}{n} = 0"), allowed)
      for kinds, allowed in (("пв пц пл", 65535), ("ВА АВ РВ ВД ДВ", 10000))
      for kind in kinds.split()),
    numbered("diagram: пц", lambda n: diagram("0", f"пц{n}"), 65535),
    numbered("diagram: АВ", lambda n: diagram("0", f"АВ{n}"), 10000),
    Case("table: rows", lambda n: with_table("name\n" + "".join(f"ВА{i + 1}\n" for i in range(n))),
         10000, TABLE // 13, "10000"),
    Case("table: repeated rows", lambda n: with_table("name\n" + "ВА1\n" * n), 1,
         (TABLE - 1000) // 6, "already has a row"),
    Case("КРУГОЛ: instance", lambda n: krugol(f"b = ТЗ({n}, b, 1)"), 20000, 32767, "20000"),
    Case("Каскад: instance", lambda n: kaskad(f"b := ТЗ({n}, b, 1.0);"), 20000, 32767, "20000"),

    loop_case("КРУГОЛ", krugol, "Пока n < %d { n = n + 1 }"),
    loop_case("Каскад", kaskad, "WHILE n < %d DO n := n + 1; END_WHILE;"),
    loop_case("IEC", iec, "WHILE n < %d DO n := n + 1; END_WHILE;"),
]

# Too slow for a test: each takes seconds to reach its limit.
BULKY_CASES = [
    operand_case("КРУГОЛ", krugol, "n=n ", 2),
    operand_case("КРУГОЛ, calls", lambda body: krugol(f"{body} Конец Процедура f Начало"), "f ", 1),
    operand_case("Каскад", kaskad, "n:=n+n+n+n;", 5),
    operand_case("IEC", iec, "n:=n+n+n+n;", 5),
    operand_case("IEC, literals", iec, "n:=1+1+1+1+1+1+1;", 8),
    operand_case("IEC, calls", lambda body: iec(
        f"{body} END_PROGRAM FUNCTION f : DINT f := 1; END_FUNCTION PROGRAM q"), "f();", 3),
    Case("project.xml: elements", lambda n: project(f"<a>{'<a/>' * n}</a>"), 1999994,
         (TABLE - 1000) // 4, "limit of 2000000 elements"),
]
