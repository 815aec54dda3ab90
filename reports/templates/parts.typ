#let accent = rgb("#1f6b52")
#let ink = rgb("#1d2622")
#let grey = rgb("#5c6762")
#let wash = rgb("#f3f7f4")
#let rule = 0.4pt + rgb("#cfd7d2")
#let tones = (
  plain: (ink, rgb("#e6ebe8")),
  good: (rgb("#1b5e47"), rgb("#e1f1e8")),
  warning: (rgb("#7a4e00"), rgb("#fdf0d2")),
  bad: (rgb("#96331e"), rgb("#fbe5df")),
)

#let quiet = text.with(fill: grey)
#let mono = text.with(font: "DejaVu Sans Mono", size: 0.8em)
#let styles = (strong: strong, emphasis: emph, code: mono, subscript: sub, superscript: super, quiet: quiet)
#let piece(run) = if type(run) == str { run } else {
  let (body, names, anchor) = run
  for name in names { body = styles.at(name)(body) }
  if anchor == none { body } else { link(label(anchor), text(fill: accent, body)) }
}
#let rich(..runs) = runs.pos().map(piece).sum(default: "")
#let mark(anchor) = [#metadata(none)#label(anchor)]
#let marked(anchors, body) = anchors.map(mark).sum(default: "") + body
#let badge(tone, body) = box(
  fill: tones.at(tone).last(), radius: 3pt, inset: (x: 4pt), outset: (y: 2.2pt),
  text(fill: tones.at(tone).first(), weight: 600, size: 0.95em, body),
)
#let note(body) = block(above: 5pt, text(size: 8pt, fill: grey, body))
#let caption(tag, body) = block(sticky: true, below: 6pt, text(size: 9.5pt, weight: 600, {
  text(fill: accent, tag); h(0.6em); body
}))

#let paragraph(tone, body) = if tone == "plain" { par(body) } else {
  let (pen, fill) = tones.at(tone)
  block(width: 100%, fill: fill, inset: (x: 9pt, y: 7pt), stroke: (left: 2pt + pen), text(fill: pen, body))
}

#let lead(body) = block(sticky: true, above: 13pt, below: 7pt, body)

#let bullets(first-number, entries) = block(above: 8pt, below: 11pt, {
  let items = entries.map(((words, lists)) => words + lists)
  if first-number == none { list(..items) } else { enum(start: first-number, ..items) }
})

#let listing(body) = block(width: 100%, fill: wash, inset: 7pt, raw(body, block: true))

#let facts(..cells) = block(above: 10pt, below: 12pt, text(size: 9.5pt, grid(
  columns: (1fr, 2fr), inset: (y: 4pt, right: 8pt), stroke: (bottom: rule),
  ..cells.pos().chunks(2).map(((name, value)) => (quiet(name), value)).flatten(),
)))

#let headline(..cells) = block(above: 16pt, below: 14pt, {
  let figures = cells.pos().chunks(2)
  let size = if figures.any(((_, value)) => value.len() > 10) { 15pt } else { 21pt }
  grid(
    columns: figures.map(_ => 1fr), column-gutter: 6pt, inset: 10pt,
    fill: (x, _) => if x == 0 { accent } else { wash },
    ..figures.enumerate().map(((x, (name, value))) => stack(
      spacing: 7pt,
      text(size: size, weight: 700, fill: if x == 0 { white } else { ink }, value),
      text(size: 9pt, fill: if x == 0 { white } else { grey }, name),
    )),
  )
})

#let data-table(is-small, tag, title, shares, numeric, scale, headers, total, notes, cells) = block(
  above: 16pt, below: 14pt, breakable: not is-small, {
    set text(size: 8.5pt * scale)
    set par(leading: 0.45em)
    grid(
      columns: shares.map(share => share * 1fr), stroke: (bottom: rule),
      inset: range(shares.len()).map(x => (
        left: if x > 0 and numeric.at(x - 1) and not numeric.at(x) { 1em } else { 0.5em }, right: 0.4em, y: 3.8pt,
      )),
      align: numeric.map(is-number => if is-number { right } else { left }),
      // The caption is part of the header, so that it is repeated on each page.
      grid.header(
        ..if tag != none {
          let inset = (x: 0pt, top: 0pt, bottom: 6pt)
          (grid.cell(colspan: shares.len(), align: left, inset: inset, stroke: none, caption(tag, title)),)
        },
        ..headers.enumerate().map(((x, header)) => grid.cell(
          fill: wash, align: bottom + if numeric.at(x) { right } else { left }, text(weight: 600, header),
        )),
      ),
      ..cells,
      ..total.map(strong),
    )
    for each in notes { note(each) }
  },
)

#let drawing(tag, title, file, is-chart) = block(above: 14pt, below: 14pt, breakable: false, width: 100%, {
  caption(tag, title)
  if is-chart { image(file, width: 100%) } else {
    layout(page => {
      let wide = image(file, width: page.width)
      if measure(wide).height > 13cm { image(file, height: 13cm) } else { wide }
    })
  }
})

#let workings(scoped, rows) = block(above: 2pt, below: 2pt, text(size: 8.5pt, grid(
  columns: (if scoped { 27% } else { 0% }, 1fr, auto), align: (left, left, right),
  inset: (x, _) => (left: if scoped or x > 0 { 6pt } else { 0pt }, y: 2.6pt),
  ..rows.map(((scope, values, result)) => (quiet(scope), values, text(weight: 700, "=\u{a0}" + result))).flatten(),
)))

#let likewise(words, rows) = block(above: 4pt, below: 4pt, inset: (left: 6pt), text(size: 8.5pt, {
  block(sticky: true, below: 3pt, emph(words))
  grid(
    columns: (1fr, auto) * 2, align: (left, right), column-gutter: (6pt, 2em, 6pt), inset: (y: 2.2pt),
    ..rows.map(((scope, result)) => (quiet(scope), text(weight: 700, result))).flatten(),
  )
}))

#let equation(is-small, anchor, tag, title, reference, legend, in-the-same-way, forms) = block(
  above: 13pt, below: 13pt, breakable: not is-small, {
    set par(leading: 0.5em)
    block(sticky: true, below: 5pt, text(size: 9.5pt, {
      mark(anchor)
      text(weight: 600, { text(fill: accent, tag); h(0.6em); title })
      h(1em); h(1fr)
      text(size: 8pt, fill: grey, reference)
    }))
    for (symbols, scoped, shown, folded) in forms {
      block(sticky: true, width: 100%, fill: wash, inset: (x: 6pt, y: 5pt), above: 5pt, below: 2pt, symbols)
      if shown != () { workings(scoped, shown) }
      if folded != () { likewise(in-the-same-way, folded) }
    }
    note(legend)
  },
)

#let part(anchor, level, ordinal, title) = [#heading(level: level, numbering: (..) => ordinal, title)#label(anchor)]

#let edition(name, notice) = {
  [#metadata(name)<edition>]
  place(bottom, float: true, clearance: 6pt, note(notice))
}

// Kept whole, it moves to the second page unless the first ran over. Asking which page this is costs a second pass.
#let contents(title, is-long) = {
  if is-long { pagebreak() }
  block(above: 28pt, breakable: is-long, {
    block(below: 14pt, text(size: 17pt, weight: 600, fill: accent, title))
    text(size: 10pt, outline(title: none, depth: 2, indent: 1.4em))
  })
}

#let draft(words, body) = {
  set page(foreground: place(top, block(
    width: 100%, fill: tones.warning.last(), inset: (top: 17pt, bottom: 8pt),
    align(center, text(size: 8.5pt, weight: 700, tracking: 0.06em, fill: tones.warning.first(), upper(words))),
  )))
  body
}

#let report(language, paper, page-word, of-word, body) = {
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, fill: ink, lang: language)
  set par(leading: 0.58em, spacing: 0.95em)
  set list(marker: text(fill: accent, "•"))
  show heading: set text(weight: 600, size: 10.5pt)
  show heading: set block(above: 17pt, below: 9pt)
  show heading.where(level: 1): set text(size: 17pt, fill: accent)
  show heading.where(level: 1): set block(above: 28pt, below: 12pt)
  show heading.where(level: 2): set text(size: 13pt)
  show outline.entry.where(level: 1): set block(above: 9pt)
  show outline.entry.where(level: 1): set text(weight: 600)
  set outline.entry(fill: repeat(text(fill: rule.paint, weight: 400, "."), gap: 0.5em))
  set page(
    paper: paper,
    margin: (x: 2cm, top: 2.1cm, bottom: 2.2cm),
    footer: context block(width: 100%, stroke: (top: rule), inset: (top: 5pt), text(size: 8pt, fill: grey, {
      query(<edition>).map(found => found.value).join()
      h(1fr)
      [#page-word #here().page() #of-word #counter(page).final().first()]
    })),
  )
  body
}
