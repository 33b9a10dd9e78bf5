<?xml version="1.0" encoding="utf-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
  <fileDesc>
    <titleStmt>
      <title></title>
    </titleStmt>
    <publicationStmt>
    </publicationStmt>
    <sourceDesc>
      <p>Produced by pandoc.</p>
    </sourceDesc>
  </fileDesc>
</teiHeader>
<text>
<body>
<div type="level1" xml:id="why-the-harbour-town-kept-its-tide-clock">
  <head>Why the harbour town kept its tide clock</head>
  <p>For almost two centuries a wooden dial on the customs house told
  the people of Wrackham when the water would return. Nobody living
  remembers who built it, and the council’s minutes mention it only when
  it needed paint. Yet the town refused three separate offers to replace
  it with an electric display, and the reasons it gave say a good deal
  about how small communities decide what counts as
  <hi rendition="simple:italic">reliable</hi> knowledge.</p>
  <p>The first offer came from a shipping firm that wanted its captains
  to arrive with fewer delays. Its engineer measured the dial against
  his own instruments for a fortnight and found it wrong by eleven
  minutes on average.<note>
    <p>His notebook survives in the county archive, with a pressed sprig
    of sea lavender between the last two pages.</p>
  </note> The fishermen did not dispute the figure. They answered that
  they knew precisely how the clock was wrong, that the error grew after
  a westerly gale and shrank in settled weather, and that a well-known
  fault is more useful than an unfamiliar perfection.</p>
  <div type="level2" xml:id="what-the-ledgers-show">
    <head>What the ledgers show</head>
    <p>The harbour office recorded every grounding, together with the
    hour and the state of the sky. These ledgers allow a rough test of
    the fishermen’s confidence, because visiting crews relied on printed
    tables while local crews looked up at the customs house. The
    difference is striking, although it would be careless to credit the
    clock alone: local skippers also knew where the sandbanks had
    wandered during the winter.</p>
    <table>
      <row role="label">
        <cell><p>Crews</p></cell>
        <cell><p>Arrivals</p></cell>
        <cell><p>Groundings</p></cell>
      </row>
      <row>
        <cell><p>Local boats</p></cell>
        <cell><p>4120</p></cell>
        <cell><p>9</p></cell>
      </row>
      <row>
        <cell><p>Visiting boats</p></cell>
        <cell><p>1875</p></cell>
        <cell><p>31</p></cell>
      </row>
    </table>
    <p>A second offer arrived after the war, when a manufacturer
    proposed to install its equipment free of charge in exchange for an
    advertisement. This time the objection was frankly sentimental. A
    café owner named Zoë Marchetti collected signatures from nearly
    every household, writing that <quote>a town which cannot read its
    own tide has become a visitor to itself</quote>. The manufacturer
    withdrew, and the sentence was later carved above the door of the
    lifeboat station.</p>
  </div>
  <div type="level2" xml:id="the-cost-of-keeping-it">
    <head>The cost of keeping it</head>
    <p>Maintenance was never cheap. The brass gears corroded in the salt
    air, replacements had to be cut individually, and for long periods
    only one person understood the mechanism. When that person fell ill
    the hands stood still for an entire autumn, and the harbour master
    chalked the times on a board instead. Attendance at the evening
    class in clock repair, which began the following spring, has
    <hi rendition="simple:bold">never</hi> fallen below six. See the
    <ref target="https://example.org/register">register of pupils</ref>
    for the names.</p>
    <p>The third offer was the most reasonable and came closest to
    succeeding. A regional authority wished to standardise safety
    information along the whole coast, and argued that strangers should
    not have to learn a local eccentricity in order to stay afloat. The
    compromise satisfied almost everybody: an accurate display now
    stands at the end of the pier, where strangers see it first, while
    the wooden dial continues to be approximately right above the heads
    of those who understand it.</p>
    <p>It is tempting to treat the whole affair as stubbornness rewarded
    by luck. I think it shows something more interesting. An instrument
    is trusted not merely because it is accurate, but because the people
    who depend upon it have had time to learn its habits, and that
    accumulated familiarity is a kind of infrastructure which no
    catalogue can supply.</p>
  </div>
</div>
</body>
</text>
</TEI>
