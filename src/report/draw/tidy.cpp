#include "report/draw/tidy.hpp"

#include <algorithm>
#include <vector>

#include "core/errors.hpp"
#include "report/draw/script.hpp"
#include "report/text.hpp"

namespace serenade::report {
namespace {

/// With single spaces, double quotes and no attribute that has its default value.
std::string tidy_tag(std::string_view raw, const std::string& prefix) {
  std::string tag;
  for (const char letter : raw) {
    const bool is_space = letter == ' ' || letter == '\n' || letter == '\t';
    if (!is_space || tag.back() != ' ') {
      tag += is_space ? ' ' : letter == '\'' ? '"' : letter;
    }
  }
  replace_all(tag, " = ", "=");
  for (const char* useless : {R"( stroke-linecap="butt")", R"( stroke-linejoin="miter")",
                              R"( font-family="Helvetica")"}) {
    replace_all(tag, useless, "");
  }
  // This terminal ignores the line width of a marker, and hollow ones would look faint.
  if (tag.find(" id=\"gpPt") != std::string::npos) {
    replace_all(tag, "stroke-width=\"0.2", "stroke-width=\"0.3");
  }
  // Groups are named for scripts, and their names repeat in every panel.
  if (tag.starts_with("<g id=\"")) {
    tag.erase(2, tag.find('"', 7) - 1);
  }
  replace_all(tag, " id=\"", " id=\"" + prefix);
  replace_all(tag, "href=\"#", "href=\"#" + prefix);
  replace_all(tag, "url(#", "url(#" + prefix);
  replace_all(tag, "<image ",
              R"(<image image-rendering="optimizeSpeed" style="image-rendering:pixelated" )");
  // Smoothed edges would leave seams between the cells of a heat map.
  replace_all(tag, "<polygon ", R"(<polygon shape-rendering="crispEdges" )");
  return tag;
}

}  // namespace

std::string tidy_svg(const std::string& raw, const Plot& plot) {
  const std::size_t root = raw.find("<svg");
  if (root == std::string::npos || raw.find("</svg>") == std::string::npos) {
    throw system_failure("gnuplot gave no SVG for the plot {}", plot.name);
  }
  std::vector<std::string> parts;
  // Text holds no angle bracket here, since those travel as stand-ins.
  for (std::size_t at = root; at != std::string::npos;) {
    const std::size_t end = std::min(raw.find('>', at), raw.size() - 1) + 1;
    std::string tag = tidy_tag(std::string_view(raw).substr(at, end - at), plot.name + "_");
    at = raw.find('<', end);
    if (tag == "</g>" && (parts.back().starts_with("<g ") || parts.back() == "<g>")) {
      parts.pop_back();
    } else if (tag.starts_with("<text") || tag.starts_with("<tspan")) {
      parts.push_back(tag + raw.substr(end, at - end));
    } else if (!tag.ends_with("title>") && !tag.ends_with("desc>")) {
      parts.push_back(std::move(tag));
    }
  }
  parts.front().insert(4, R"( role="img" font-family="Helvetica,Arial,sans-serif")");
  parts.front() += "<title>" + escaped(plot.title) + "</title>";
  std::string svg;
  for (const std::string& part : parts) {
    svg += part == "</g>" || part == "</svg>" ? part + '\n' : part;
  }
  restore_markup_characters(svg);
  return svg;
}

std::string tidy_pdf(std::string raw) {
  // Blanked in place, since a PDF ends with the offsets of its objects.
  const std::size_t start = raw.rfind("/CreationDate (");
  if (const std::size_t end = raw.find(')', start); end != std::string::npos) {
    raw.replace(start, end + 1 - start, end + 1 - start, ' ');
  }
  return raw;
}

}  // namespace serenade::report
