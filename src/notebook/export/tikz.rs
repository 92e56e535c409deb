//! Redraws a picture in TikZ, as LaTeX cannot include SVG without other programs.

use roxmltree::{Document, Node};

use crate::notebook::prose::escaped;

/// In points. The text of the document is 450 wide.
const WIDTH: f64 = 360.0;

/// `None` if the picture has more than `render::rich` promises: a wrong one is worse than none.
pub(super) fn redrawn(svg: &str) -> Option<String> {
    let document = Document::parse(svg).ok()?;
    let root = document.root_element();
    let [x, y, width, height] = numbers(root.attribute("viewBox")?)?[..] else {
        return None;
    };
    let scale = WIDTH / width.max(height * 0.8);
    let mut tikz = format!(
        "\\begin{{tikzpicture}}[x={scale:.4}pt, y=-{scale:.4}pt, line join=round, inner sep=0pt]\n\
         \\clip ({x},{y}) rectangle ({},{});\n",
        x + width,
        y + height
    );
    for node in root.descendants().skip(1).filter(Node::is_element) {
        tikz += &Shape { node, scale }.drawn()?;
    }
    Some(tikz + "\\end{tikzpicture}\n")
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    let words = text.split([' ', ',', '\n']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect()
}

fn polyline(points: &str) -> Option<String> {
    let numbers = numbers(points)?;
    let points = numbers
        .as_chunks()
        .0
        .iter()
        .map(|[x, y]| format!("({x},{y})"));
    Some(points.collect::<Vec<_>>().join("\n--"))
}

fn path(data: &str) -> Option<String> {
    let piece = |piece: &str| {
        let open = piece.trim_end().strip_suffix(['Z', 'z']);
        let line = polyline(&open.unwrap_or(piece).replace('L', " "))?;
        Some(line + if open.is_some() { "--cycle " } else { " " })
    };
    data.split('M').map(piece).collect()
}

struct Shape<'a> {
    node: Node<'a, 'a>,
    scale: f64,
}

impl Shape<'_> {
    fn inherited(&self, name: &str) -> Option<&str> {
        self.node.ancestors().find_map(|node| node.attribute(name))
    }

    fn number(&self, name: &str, default: f64) -> Option<f64> {
        self.inherited(name)
            .map_or(Some(default), |text| text.parse().ok())
    }

    fn point(&self, x: &str, y: &str) -> Option<String> {
        Some(format!(
            "({},{})",
            self.number(x, 0.0)?,
            self.number(y, 0.0)?
        ))
    }

    /// The colour of `fill` or `stroke`, and its opacity.
    fn paint(&self, part: &str, default: &str) -> Option<(String, f64)> {
        let color = match self.inherited(part).unwrap_or(default) {
            "currentColor" => "black".to_owned(),
            name @ ("none" | "black" | "white") => name.to_owned(),
            code => {
                let digits = code.strip_prefix('#').filter(|digits| digits.len() == 6)?;
                let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
                format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
            }
        };
        let opacity =
            self.number("opacity", 1.0)? * self.number(&format!("{part}-opacity"), 1.0)?;
        Some((color, opacity))
    }

    fn drawn(&self) -> Option<String> {
        let is_unknown = |name| self.node.has_attribute(name);
        if ["transform", "style", "clip-path"]
            .into_iter()
            .any(is_unknown)
        {
            return None;
        }
        let outline = match self.node.tag_name().name() {
            "g" | "title" | "desc" => return Some(String::new()),
            "text" => return self.label(),
            "line" => format!("{}--{}", self.point("x1", "y1")?, self.point("x2", "y2")?),
            "rect" => format!(
                "{} rectangle +{}",
                self.point("x", "y")?,
                self.point("width", "height")?
            ),
            "circle" => format!(
                "{} circle[radius={}]",
                self.point("cx", "cy")?,
                self.number("r", 0.0)?
            ),
            "polyline" => polyline(self.node.attribute("points")?)?,
            "polygon" => polyline(self.node.attribute("points")?)? + "--cycle",
            "path" => path(self.node.attribute("d")?)?,
            _ => return None,
        };
        let (stroke, stroke_opacity) = self.paint("stroke", "none")?;
        let (fill, fill_opacity) = self.paint("fill", "black")?;
        let width = self.number("stroke-width", 1.0)? * self.scale;
        let dashes = match self.inherited("stroke-dasharray") {
            None | Some("none") => "",
            Some(_) => ", dashed",
        };
        Some(format!(
            "\\path[draw={stroke}, draw opacity={stroke_opacity}, fill={fill}, \
             fill opacity={fill_opacity}, line width={width:.2}pt{dashes}]\n{outline};\n"
        ))
    }

    fn label(&self) -> Option<String> {
        let anchor = match self.inherited("text-anchor") {
            Some("middle") => "base",
            Some("end") => "base east",
            _ => "base west",
        };
        let (color, opacity) = self.paint("fill", "black")?;
        let size = self.number("font-size", 16.0)? * self.scale;
        Some(format!(
            "\\node[anchor={anchor}, text={color}, opacity={opacity}, scale={:.2}] at {} {{{}}};\n",
            size / 11.0,
            self.point("x", "y")?,
            escaped(self.node.text().unwrap_or_default().trim())
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawing(content: &str) -> Option<String> {
        redrawn(&format!(r#"<svg viewBox="0 0 180 100">{content}</svg>"#))
    }

    #[test]
    fn pieces_of_a_path_stay_apart_and_labels_stay_text() {
        let tikz = drawing(
            r##"<g stroke="#ff8000" fill="none"><path d="M0 1L2,3 M4 5 6 7Z"/></g>
            <text x="9" y="8" text-anchor="end">\a &lt; b</text>"##,
        )
        .unwrap();
        for expected in [
            "x=2.0000pt, y=-2.0000pt",
            "draw={rgb,255:red,255;green,128;blue,0}",
            "(0,1)\n--(2,3) (4,5)\n--(6,7)--cycle",
            r"at (9,8) {\textbackslash{}a <{} b}",
        ] {
            assert!(tikz.contains(expected), "no {expected} in {tikz}");
        }
    }

    #[test]
    fn what_would_be_drawn_wrongly_is_not_drawn() {
        for content in [
            r#"<path d="M0 0l1 1"/>"#,
            r#"<g transform="scale(2)"/>"#,
            "<use/>",
        ] {
            assert_eq!(drawing(content), None);
        }
    }
}
