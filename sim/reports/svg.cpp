#include "sim/reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/reports/xml.hpp"

namespace txc {
namespace {

// In pixels.
constexpr double kSvgWidest = 1500;
constexpr double kSvgNarrowest = 640;
constexpr double kSvgHeader = 60;
constexpr double kPanelHeight = 170;
constexpr double kPanelAbove = 36;
constexpr double kPanelLeft = 62;
constexpr double kPanelBelow = 22;
constexpr double kLetterWidth = 7.5;

// 1, 2 or 5 times a power of ten, such that at most six steps reach `most`.
double axis_step(double most) {
  const double power = std::pow(10, std::floor(std::log10(most / 6)));
  for (const double factor : {1, 2, 5}) {
    if (6 * factor * power >= most) return factor * power;
  }
  return 10 * power;
}

std::size_t grid_rows(std::size_t panels, std::size_t columns) {
  return (panels + columns - 1) / columns;
}

// As few as need no more rows, so that the last row is well filled.
std::size_t grid_columns(const SvgFigure::Layout& layout) {
  const auto most = static_cast<std::size_t>(kSvgWidest / (kPanelLeft + layout.panel_width));
  return grid_rows(layout.panels, grid_rows(layout.panels, std::max<std::size_t>(most, 1)));
}

double grid_row_height(const SvgFigure::Layout& layout) {
  return kPanelAbove + kPanelHeight + layout.label_height + kPanelBelow;
}

}  // namespace

SvgFigure::SvgFigure(std::string_view title, std::span<const Key> legend, const Layout& layout)
    : layout_(layout),
      columns_(grid_columns(layout)),
      width_(std::max(kSvgNarrowest,
                      static_cast<double>(columns_) * (kPanelLeft + layout.panel_width) + 20)) {
  double x = 16;
  write(x, 24, title, "start", R"(font-size="15" font-weight="bold")");
  for (const Key& key : legend) {
    body_ +=
        fmt::format(R"(<rect x="{}" y="38" width="12" height="12" fill="{}"/>)", x, key.colour);
    write(x + 17, 48, key.label, "start");
    x += 32 + kLetterWidth * static_cast<double>(key.label.size());
  }
}

void SvgFigure::add_panel(std::string_view title, double most) {
  const std::size_t row = panels_ / columns_;
  const double width = layout_.panel_width;
  left_ = kPanelLeft + static_cast<double>(panels_++ % columns_) * (kPanelLeft + width);
  bottom_ =
      kSvgHeader + static_cast<double>(row) * grid_row_height(layout_) + kPanelAbove + kPanelHeight;
  most = std::max(most, 1.0);
  const double step = axis_step(most);
  const int steps = static_cast<int>(std::ceil(most / step - 1e-9));
  most_ = steps * step;

  const auto rule = [&](double value, std::string_view style) {
    body_ += fmt::format(R"(<path d="M{} {:.1f}h{}" {}/>)", left_, pixel_y(value), width, style);
  };
  for (int tick = 0; tick <= steps; ++tick) {
    rule(tick * step, tick == 0 ? R"(stroke="#333")" : R"(stroke="#e3e3e3")");
    write(left_ - 5, pixel_y(tick * step) + 4, fmt::format("{:g}", tick * step), "end");
  }
  rule(1, R"(stroke="#777" stroke-dasharray="4 3")");

  // A long title shrinks to fit.
  const double size = std::min(13.0, 1.6 * width / static_cast<double>(title.size()));
  write(left_ + width / 2, bottom_ - kPanelHeight - 10, title, "middle",
        fmt::format(R"(font-size="{:.1f}" font-weight="bold")", size));
  label(width / 2, layout_.label_height + 16, layout_.x_title);
  write_upright(left_ - 38, bottom_ - kPanelHeight / 2, layout_.y_title, "middle");
}

void SvgFigure::line(Spot from, Spot to, std::string_view colour) {
  body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="2"/>)",
                       left_ + from.x, pixel_y(from.y), left_ + to.x, pixel_y(to.y), colour);
}

void SvgFigure::dot(Spot spot, std::string_view colour, std::string_view tip) {
  body_ += fmt::format(
      "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3.5\" fill=\"{}\"><title>{}</title></circle>\n",
      left_ + spot.x, pixel_y(spot.y), colour, xml_escaped(tip));
}

void SvgFigure::bar(Spot corner, double width, double height, std::string_view colour,
                    std::string_view tip) {
  body_ += fmt::format(
      "<rect x=\"{:.1f}\" y=\"{:.2f}\" width=\"{}\" height=\"{:.2f}\" fill=\"{}\">"
      "<title>{}</title></rect>\n",
      left_ + corner.x, pixel_y(corner.y + height), width, height / most_ * kPanelHeight, colour,
      xml_escaped(tip));
}

void SvgFigure::label(double x, double depth, std::string_view text) {
  write(left_ + x, bottom_ + depth, text, "middle");
}

void SvgFigure::upright_label(double x, std::string_view text) {
  write_upright(left_ + x + 4, bottom_ + 5, text, "end");
}

std::string SvgFigure::text() const {
  const auto rows = static_cast<double>(grid_rows(layout_.panels, columns_));
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                     R"(font-family="sans-serif" font-size="11" fill="#222">
<rect width="100%" height="100%" fill="white"/>
{2}</svg>
)",
                     width_, kSvgHeader + rows * grid_row_height(layout_) + 6, body_);
}

void SvgFigure::write(double x, double y, std::string_view text, std::string_view anchor,
                      std::string_view style) {
  body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", x, y,
                       anchor, style, xml_escaped(text));
}

void SvgFigure::write_upright(double x, double y, std::string_view text, std::string_view anchor) {
  write(x, y, text, anchor, fmt::format("transform=\"rotate(-90 {:.1f} {:.1f})\"", x, y));
}

double SvgFigure::pixel_y(double value) const { return bottom_ - value / most_ * kPanelHeight; }

}  // namespace txc
