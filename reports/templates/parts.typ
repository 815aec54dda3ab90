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
#let go(anchor, body) = link(label(anchor), text(fill: accent, body))
#let mark(anchor) = [#metadata(none)#label(anchor)]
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

#let data-table(tag, title, shares, numeric, scale, headers, total, notes, cells) = block(
  above: 14pt, below: 14pt, breakable: cells.len() > 6 * shares.len() or numeric.all(is-number => not is-number), {
    if tag != none { caption(tag, title) }
    set text(size: 8.5pt * scale)
    set par(leading: 0.45em)
    grid(
      columns: shares.map(share => share * 1fr), inset: (x: 0.5em, y: 3.8pt), stroke: (bottom: rule),
      align: numeric.map(is-number => if is-number { right } else { left }),
      grid.header(..headers.enumerate().map(((x, header)) => grid.cell(
        fill: wash, align: bottom + if numeric.at(x) { right } else { left }, text(weight: 600, header),
      ))),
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

#let symbols(body) = block(sticky: true, width: 100%, fill: wash, inset: (x: 6pt, y: 5pt), above: 5pt, below: 2pt, body)

#let workings(scoped, cells) = block(above: 2pt, below: 2pt, text(size: 8.5pt, grid(
  columns: (if scoped { 27% } else { 0% }, 1fr, auto), align: (left, left, right),
  inset: (x, _) => (left: if scoped or x > 0 { 6pt } else { 0pt }, y: 2.6pt),
  ..cells.chunks(3).map(((scope, values, result)) => (quiet(scope), values, strong("=\u{a0}" + result))).flatten(),
)))

#let likewise(lead, cells) = block(above: 4pt, below: 4pt, inset: (left: 6pt), text(size: 8.5pt, {
  emph(lead)
  cells.chunks(2).map(((scope, result)) => [ #quiet(scope)~*#result*]).join(";")
}))

#let equation(anchor, tag, title, reference, body) = block(above: 13pt, below: 13pt, {
  set par(leading: 0.5em)
  block(sticky: true, below: 5pt, text(size: 9.5pt, {
    mark(anchor)
    text(weight: 600, { text(fill: accent, tag); h(0.6em); title })
    h(1em); h(1fr)
    text(size: 8pt, fill: grey, reference)
  }))
  body
})

#let part(anchor, level, ordinal, title) = [#heading(level: level, numbering: (..) => ordinal, title)#label(anchor)]
