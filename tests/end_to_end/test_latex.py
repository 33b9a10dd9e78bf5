"""LaTeX is read as it would be printed."""

import pytest
from harness import prose
from markup_files import complaints, quotations, read


def document(body, preamble=""):
    head = f"\\documentclass[a4paper]{{article}}\n{preamble}\n"
    return f"{head}\\begin{{document}}\n{body}\n\\end{{document}}\nafter"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("a % b\nc 5\\% d%\n  e\n\nf", "a c 5% de\n\nf"),
        (r"caf\'e na\"{\i}ve \c{c}a \v S {\ss}x \o{}l", "café naïve ça Š ßx øl"),
        (r"``a'' b--c---d~e it's", "“a” b–c—d e it’s"),
        (r"\section[short]{Long}\label{s:x} un\emph{der}{\bf line} \cite[p.~3]{key}.", "Long\n\nunderline ."),
        (r"a\footnote{b \url{c%d}} e", "a e\n\nb c%d"),
        ("\\verb|\\x%| \\begin{verbatim}\n% {\n\\end{verbatim} b", "\\x%\n\n% {\n\nb"),
        ("\\begin{minted}[linenos]{c}\nint x;\n\\end{minted}", "int x;"),
        (r"\begin{tabular}{l|p{2cm}}a & b \\[2pt] \hline \multicolumn{2}{c}{c}\end{tabular}", "a\tb\nc"),
        (r"\begin{itemize}[nosep]\item a \item[b] c\end{itemize}", "a\nb c"),
        (r"$x_1^2 + \alpha$ \vskip 1cm plus 1fil \parindent=0pt b \hspace{1em}c", "x12 + α\n\nb c"),
        (r"\includegraphics[width=3cm]{a.png}\href{http://x/y}{b} \unknown[k=v]{c}{d}", "b c d"),
        (r"a \iffalse b \ifx c \fi \else d\fi \begin{comment} e \end{comment}", "a d"),
        (r"\newif\ifdraft \ifdraft a\else b\fi \drafttrue \ifdraft c\else d\fi", "bc"),
        (r"\newcommand{\x}[2][a]{#2#1}\x{b} \x[c]{d}", "ba dc"),
        (r"\def\x#1,#2.{#2#1}\let\y\x \def\x{}\y a,b.", "ba"),
        (r"\let\old\emph \renewcommand{\emph}[1]{\old{#1}!}\emph{a}", "a!"),
        (r"\expandafter\def\csname k\endcsname{a}\csname k\endcsname", "a"),
        (r"\NewDocumentCommand{\x}{s O{a} m}{\IfBooleanTF{#1}{#2}{#3}}\x*{b}\x{c}", "ac"),
        (r"\newenvironment{e}[1]{#1: }{!}\begin{e}{a}b\end{e}", "a: b!"),
        (r"\renewcommand\section{\@startsection{section}{1}{0pt}{-3ex}{2ex}{\bf}}\section{a}b", "a\n\nb"),
        (r"\begin{tikzpicture}\draw[->] (0,0) -- (1,2) node[above] {a};\end{tikzpicture}", "a"),
        (r"\href{http://a/%20}{b} \MakeShortVerb{\|}|\end{document}| c", r"b \end{document} c"),
        (r"\begin{frame}<2>[fragile]\only<1->{a} $\frac{b}{c}$\end{frame}", "a b c"),
        (r"\char65\symbol{66} \texorpdfstring{c}{d}", "AB c"),
        (r"\label{never closed a", "never closed a"),
    ],
)
def test_the_body_is_read_as_it_is_printed(reprise, source, text):
    assert read(reprise, "a.tex", document(source)) == text


def test_of_the_preamble_only_what_is_printed_is_read(reprise):
    preamble = (
        r"\usepackage[ngerman]{babel}\geometry{margin=1in}\mystyle{blue}\def\unused{x}\title{T}\date{\today}"
        r"\summary{five words are enough here}"
    )
    assert (
        read(reprise, "nameless", document('sch"on', preamble)) == "T\n\nfive words are enough here\n\nschön"
    )
    latin = document("été ł", r"\usepackage[latin2]{inputenc}").encode("iso-8859-2")
    assert read(reprise, "a.tex", latin) == "été ł"


def test_quotations_and_the_bibliography_are_known(reprise):
    source = document(r"a \begin{quote}b c\end{quote} \enquote{d}\begin{thebibliography}{9}\bibitem{k} e")
    assert quotations(reprise, "a.tex", source) == ["b c"]
    assert read(reprise, "a.tex", source) == "a\n\nb c\n\n“d”\n\nReferences\n\ne"


@pytest.mark.parametrize(
    "trick",
    [
        r"\phantom{x}",
        r"\phantom{\textcolor{black}{x}}",
        r"\vphantom{x}",
        r"\textcolor{white}{x}",
        r"{\color[rgb]{1,1,.99}x}",
        r"\textcolor{black!2}{x}",
        r"\definecolor{ink}{HTML}{FEFEFE}\colorlet{own}{ink}\textcolor{own}{x}",
        r"\def\c{white}\newcommand\h[1]{\textcolor{\c}{#1}}\h x",
        r"\colorbox{black}{x}",
        r"\colorbox{red}{\color{red}x}",
        r"\includegraphics{logo}\textcolor{white}{x}",
        r"{\fontsize{0.1pt}{1pt}\selectfont x}",
        r"\scalebox{0.01}{x}",
        r"\resizebox{!}{.1pt}{x}",
        r"\texttransparent{0}{x}",
        r"\textpdfrender{TextRenderingMode=3}{x}",
        r"\makebox[0pt]{\hspace{90cm}x}",
    ],
)
def test_what_cannot_be_seen_is_hidden(reprise, trick):
    assert read(reprise, "a.tex", document(f"a {trick} b")) == "a b\n\n[x]"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\colorbox{blue}{\textcolor{white}{a}}", "a"),
        (r"\pagecolor{black}\color{white}a", "a"),
        (r"\begin{tcolorbox}[colback=black]\color{white}a\end{tcolorbox}", "a"),
        (r"\begin{tabular}{>{\columncolor{black}}l}\color{white}a\end{tabular}", "a"),
        (r"{\transparent{0}x\transparent{1}a}", "a\n\n[x]"),
        (
            r"\begin{tabular}{l}\rowcolor{black}\color{white}a\\ b\\ \color{white}x\end{tabular}",
            "a\nb\n\n[x]",
        ),
    ],
)
def test_white_is_judged_by_what_lies_behind_it(reprise, source, text):
    assert read(reprise, "a.tex", document(source)) == text


def test_an_included_file_is_named_and_never_opened(reprise):
    reprise.write("part.tex", "secret")
    source = document(r"a \input{part} \input other \includepdf[pages=-]{c.pdf}")
    assert read(reprise, "a.tex", source) == "a"
    assert 'it includes "part", "other", "c.pdf", whose text is not read' in complaints(
        reprise, "a.tex", source
    )
    assert 'no text of its own: it includes "part"' in complaints(
        reprise, "a.tex", document(r"\include{part}"), status=1
    )
    carried = "\\begin{filecontents}{part.tex}\nb\n\\end{filecontents}" + document(r"a \input{part}")
    assert read(reprise, "a.tex", carried).split() == ["a", "b"]


def test_prose_that_is_not_printed_is_warned_of_and_spacing_is_not(reprise):
    draft = " the tide clock stood still" * 10
    assert r"in what follows \end{document} is not read" in complaints(
        reprise, "a.tex", document("a") + draft
    )
    assert "in the settings of a command" in complaints(reprise, "a.tex", document(f"a \\label{{{draft}}}"))
    assert complaints(reprise, "a.tex", document(r"So $a = \phantom{-1}2$ holds.")) == ""


def test_a_body_that_begins_in_another_file_is_read(reprise):
    assert read(reprise, "a.tex", r"\documentclass{article}\input{head} a b") == "a b"


def test_macros_without_end_are_stopped(reprise):
    loop = document(r"\def\x{\x\x}a \x b")
    assert read(reprise, "a.tex", loop) == "a b"
    assert "calls itself without end" in complaints(reprise, "a.tex", loop)
    names = "abcdefghijklmnopqrstuvwxyz"
    bomb = "".join(
        f"\\def\\x{one}{{" + f"\\x{two}" * 9 + "}" for one, two in zip(names, names[1:], strict=False)
    )
    assert "expand to over 100 times" in complaints(reprise, "a.tex", bomb + r"\xa", status=1)
    assert "nested deeper than the limit" in complaints(reprise, "a.tex", "{" * 3000 + "a", status=1)


def test_unrelated_essays_share_nothing(reprise):
    preamble = r"\usepackage[utf8]{inputenc}\usepackage[T1]{fontenc}\usepackage{amsmath,amssymb,graphicx}"
    names = [reprise.write(f"{seed}.tex", document(prose(seed), preamble)) for seed in (1, 2)]
    assert reprise.json("compare", *names)[0]["jaccard"] == 0
    assert reprise.json("compare", *names, "--input-format", "text")[0]["jaccard"] > 0
