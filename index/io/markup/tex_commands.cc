#include "index/io/markup/tex_commands.h"

#include <unicode/normalizer2.h>

#include <span>
#include <unordered_map>

#include "index/base/ascii.h"

namespace reprise::io::markup {
namespace {

using enum TexEffect;

struct TexFamily {
  TexCommand command;
  std::string_view names;
};

constexpr TexFamily kTexCommands[] = {
    {{kNone, ""},
     "textbf textit textsl textsc textsf texttt textrm textup textmd textnormal emph underline "
     "uline text mbox fbox "
     "hbox bf it em sl sc sf tt rm bfseries itshape scshape mathrm mathbf mathit mathcal mathbb "
     "mathsf boldsymbol operatorname "
     "textsuperscript textsubscript noindent protect relax usebox - / @ ! left right big Big bigl "
     "bigr hline toprule midrule bottomrule"},
    {{kNone, "m"},
     "label index glossary nocite pagestyle thispagestyle pagenumbering bibliographystyle "
     "bibliography hypersetup geometry "
     "newgeometry graphicspath selectlanguage foreignlanguage hypertarget hyperlink cline "
     "stepcounter refstepcounter "
     "linespread setstretch urlstyle lstset tikzset pgfplotsset usetikzlibrary sisetup "
     "theoremstyle fontfamily fontseries fontshape "
     "fontencoding hyphenation includeonly markright typeout message special newlength newsavebox "
     "value arabic roman Roman alph Alph "
     "setcitestyle lhead chead rhead lfoot cfoot rfoot enlargethispage noalign ifthenelse "
     "IfFileExists @ifundefined ifdef ifdefempty iftoggle "
     "newtoggle toggletrue togglefalse pdfinfo addvspace orcid Sexpr"},
    {{kNone, "om"},
     "usepackage RequirePackage addbibresource captionsetup usetheme usecolortheme usefonttheme "
     "setlist fancyhead fancyfoot fancyhf "
     "setmainlanguage setotherlanguage setdefaultlanguage lstdefinestyle"},
    {{kNone, "r"}, "href"},
    {{kNone, "a"}, "only onslide uncover visible alert structure pause"},
    {{kNone, "mom"}, "newcolumntype"},
    {{kNone, "ommm"}, "rowcolors"},
    {{kNone, "mo"}, "newcounter NeedsTeXFormat ProvidesFile"},
    {{kNone, "omo"}, "setmainfont setsansfont setmonofont setmathfont setCJKmainfont"},
    {{kNone, "mm"},
     "setlength addtolength setcounter addtocounter settowidth numberwithin counterwithin markboth "
     "PassOptionsToPackage addtocontents "
     "DeclareUnicodeCharacter setbeamerfont setbeamertemplate ifstrequal"},
    {{kNone, "mmm"}, "addcontentsline"},
    {{kNone, "mmmm"}, "usefont"},
    {{kNone, "momo"}, "newtheorem"},
    {{kNone, "o"}, "lettrine footnotemark hyperref nopagebreak nolinebreak printbibliography"},
    {{kNone, "oo"}, "makebox framebox"},
    {{kNone, "om"}, "rotatebox"},
    {{kNone, "opm"}, "cmidrule"},
    {{kNone, "mm"}, "multicolumn"},
    {{kNone, "omomo"}, "multirow"},
    {{kNone, "l"}, "penalty lower raise spacefactor"},
    {{kSpace, ""},
     ", ; : > quad qquad enspace thinspace space nobreakspace hfill hfil dotfill hrulefill and "
     "xspace newblock"},
    {{kSpace, "m"}, "ref eqref pageref autoref cref Cref vref nameref tag"},
    {{kSpace, "oom"},
     "cite citep citet citealp citealt citeauthor citeyear citeyearpar Citep Citet parencite "
     "Parencite textcite Textcite autocite "
     "Autocite footcite smartcite supercite fullcite shortcite citeA includegraphics"},
    {{kSpace, "omm"}, "rule"},
    {{kSpace, "ooom"}, "parbox"},
    {{kLine, "o"}, "newline linebreak cr"},
    {{kParagraph, ""},
     "par maketitle tableofcontents listoffigures listoftables newpage clearpage cleardoublepage "
     "bigskip medskip smallskip vfill appendix titlepage"},
    {{kParagraph, "o"}, "pagebreak"},
    {{kSpace, "m"}, "vspace"},
    {{kParagraph, "l"}, "vskip"},
    {{kParagraph, "sm"}, "bibitem"},
    {{kHeading, "s"},
     "part chapter section subsection subsubsection paragraph subparagraph addchap addsec caption "
     "subcaption title subtitle author date "
     "institute affiliation address dedication abstract keywords frametitle framesubtitle"},
    {{kHeading, "ms"}, "captionof"},
    {{kNote, "o"}, "footnote footnotetext endnote thanks marginpar marginnote sidenote todo note"},
    {{kQuoted, ""}, "enquote say"},
    {{kQuoted, "oo"}, "textquote"},
    {{kQuoted, "oom"}, "textcquote"},
    {{kQuotation, "oo"}, "blockquote epigraph"},
    {{kQuotation, "oom"}, "blockcquote"},
    {{kVerbatim, ""}, "verb Verb url nolinkurl path lstinline"},
    {{kVerbatim, "m"}, "mintinline mint"},
    {{kInclusion, "o"},
     "input include subfile includepdf includestandalone lstinputlisting verbatiminput "
     "VerbatimInput InputIfFileExists markdownInput"},
    {{kInclusion, "om"}, "import subimport inputfrom includefrom inputminted"},
};

constexpr TexFamily kTexEnvironments[] = {
    {{kParagraph, ""}, "document abstract center flushleft flushright titlepage"},
    {{kParagraph, "o"}, "figure table sidewaysfigure sidewaystable algorithm algorithmic columns"},
    {{kParagraph, "ao"}, "frame"},
    {{kParagraph, "om"}, "subfigure subtable column otherlanguage spacing multicols addmargin"},
    {{kParagraph, "ooom"}, "minipage"},
    {{kParagraph, "mm"}, "adjustwidth CJK"},
    {{kParagraph, "omom"}, "wrapfigure wraptable"},
    {{kQuotation, "oo"}, "quote quotation verse displayquote quoting"},
    {{kList, "o"}, "itemize enumerate description compactitem compactenum"},
    {{kList, "m"}, "thebibliography"},
    {{kList, "mm"}, "list CSLReferences"},
    {{kTable, "om"}, "tabular longtable array supertabular tblr"},
    {{kTable, "mom"}, "tabularx tabulary xltabular"},
    {{kMath, ""},
     "math displaymath equation align gather multline eqnarray flalign split aligned cases matrix "
     "pmatrix bmatrix vmatrix"},
    {{kMath, "m"}, "alignat"},
    {{kVerbatim, ""}, "verbatim Verbatim BVerbatim lstlisting spverbatim Sinput Soutput"},
    {{kVerbatim, "m"}, "minted"},
    {{kComment, ""}, "comment CCSXML luacode"},
    {{kDrawing, ""}, "tikzpicture circuitikz pspicture"},
    {{kShaded, "o"}, "tcolorbox mdframed shaded snugshade block alertblock exampleblock"},
    {{kShaded, "om"}, "beamercolorbox overpic"},
};

// Pairs of a name and its text.
constexpr std::string_view kTexSymbols =
    "% % & & $ $ # # _ _ { { } } | ‖ ss ß SS SS ae æ AE Æ oe œ OE Œ o ø O Ø aa å AA Å l ł L Ł i ı "
    "j ȷ "
    "dh ð DH Ð th þ TH Þ dj đ DJ Đ ng ŋ NG Ŋ S § P ¶ dag † ddag ‡ copyright © pounds £ euro € "
    "texteuro € "
    "ldots … dots … cdots ⋯ textellipsis … textendash – textemdash — textquoteleft ‘ "
    "textquoteright ’ "
    "textquotedblleft “ textquotedblright ” textquotesingle ' textquotedbl \" lq ‘ rq ’ glqq „ "
    "grqq “ glq ‚ grq ‘ "
    "quotedblbase „ flqq « frqq » og « fg » guillemotleft « guillemotright » guillemetleft « "
    "guillemetright » "
    "textbackslash \\ textasciitilde ~ textasciicircum ^ textasciigrave ` textless < textgreater > "
    "textbar | textunderscore _ "
    "textbraceleft { textbraceright } textdollar $ textbullet • textdegree ° textregistered ® "
    "texttrademark ™ textcopyright © "
    "textsection § textmu µ textexclamdown ¡ textquestiondown ¿ slash / hyp - TeX TeX LaTeX LaTeX "
    "LaTeXe LaTeX2e BibTeX BibTeX "
    "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι "
    "kappa κ lambda λ mu μ nu ν xi ξ "
    "pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ "
    "Lambda Λ Xi Ξ Pi Π Sigma Σ "
    "Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ times × cdot ⋅ pm ± div ÷ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq "
    "≠ approx ≈ equiv ≡ sim ∼ "
    "in ∈ subset ⊂ subseteq ⊆ cup ∪ cap ∩ to → rightarrow → leftarrow ← Rightarrow ⇒ infty ∞ "
    "partial ∂ nabla ∇ sum ∑ prod ∏ int ∫ "
    "sqrt √ forall ∀ exists ∃ sin sin cos cos tan tan log log ln ln exp exp lim lim min min max "
    "max sup sup inf inf det det";

constexpr std::string_view kTexAccents =
    "` \u0300 ' \u0301 ^ \u0302 ~ \u0303 = \u0304 u \u0306 . \u0307 \" \u0308 r \u030A H \u030B "
    "v \u030C d \u0323 textcommabelow \u0326 c \u0327 k \u0328 b \u0331";

template <typename Value>
using ByTexName = std::unordered_map<std::string_view, Value>;

ByTexName<TexCommand> ByName(std::span<const TexFamily> families) {
  ByTexName<TexCommand> commands;
  for (const TexFamily& family : families) {
    for (std::string_view names = family.names; !names.empty();) {
      commands.emplace(base::TakeUntil(names, " "), family.command);
    }
  }
  return commands;
}

ByTexName<std::string_view> ByName(std::string_view pairs) {
  ByTexName<std::string_view> texts;
  while (!pairs.empty()) {
    const std::string_view name = base::TakeUntil(pairs, " ");
    texts.emplace(name, base::TakeUntil(pairs, " "));
  }
  return texts;
}

template <typename Value>
std::optional<Value> FindTexName(const ByTexName<Value>& table, std::string_view name) {
  const auto found = table.find(name);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<TexCommand> FindTexCommand(std::string_view name) {
  static const auto commands = ByName(kTexCommands);
  if (base::Trim(name).empty()) return TexCommand{.effect = kSpace};
  return FindTexName(commands, name);
}

std::optional<TexCommand> FindTexEnvironment(std::string_view name) {
  static const auto environments = ByName(kTexEnvironments);
  return FindTexName(environments, name);
}

std::string_view TexSymbol(std::string_view name) {
  static const auto symbols = ByName(kTexSymbols);
  return FindTexName(symbols, name).value_or("");
}

std::string_view TexAccent(std::string_view name) {
  static const auto accents = ByName(kTexAccents);
  return FindTexName(accents, name).value_or("");
}

std::string WithAccent(std::string_view letter, std::string_view accent) {
  // The dotless letters are used only to make room for the accent.
  std::string apart(letter == "ı" ? "i" : letter == "ȷ" ? "j" : letter);
  apart += accent;
  UErrorCode error = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(error);
  if (U_FAILURE(error)) return apart;
  std::string composed;
  return normalizer->normalize(icu::UnicodeString::fromUTF8(apart), error).toUTF8String(composed);
}

}  // namespace reprise::io::markup
