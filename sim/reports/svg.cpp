#include "sim/reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

// Uses the fewest rows, and then the fewest columns, so that the last row is well filled.
std::size_t grid_columns(const SvgFigure::Layout& layout) {
  const auto most = static_cast<std::size_t>(kSvgWidest / (kPanelLeft + layout.panel_width));
  return grid_rows(layout.panels, grid_rows(layout.panels, std::max<std::size_t>(most, 1)));
}

double grid_row_height(const SvgFigure::Layout& layout) {
  return kPanelAbove + kPanelHeight + layout.label_height + kPanelBelow;
}

std::string pixels(double value) { return fmt::format("{:.2f}", value); }

}  // namespace

SvgFigure::SvgFigure(std::string_view title, std::span<const Key> legend, const Layout& layout)
    : layout_(layout), columns_(grid_columns(layout)) {
  const std::string width = pixels(std::max(
      kSvgNarrowest, static_cast<double>(columns_) * (kPanelLeft + layout.panel_width) + 20));
  const auto rows = static_cast<double>(grid_rows(layout.panels, columns_));
  const std::string height = pixels(kSvgHeader + rows * grid_row_height(layout) + 6);
  svg_ = add_element(document_, "svg",
                     {{"xmlns", "http://www.w3.org/2000/svg"},
                      {"width", width},
                      {"height", height},
                      {"viewBox", fmt::format("0 0 {} {}", width, height)},
                      {"font-family", "sans-serif"},
                      {"font-size", "11"},
                      {"fill", "#222"}});
  add_element(svg_, "rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});

  double x = 16;
  add_attributes(write(x, 24, title, "start"), {{"font-size", "15"}, {"font-weight", "bold"}});
  for (const Key& key : legend) {
    rectangle(x, 38, 12, 12, key.colour);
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

  const auto rule = [&](double value, std::string_view colour) {
    return segment({0, value}, {width, value}, colour);
  };
  for (int tick = 0; tick <= steps; ++tick) {
    rule(tick * step, tick == 0 ? "#333" : "#e3e3e3");
    write(left_ - 5, pixel_y(tick * step) + 4, fmt::format("{:g}", tick * step), "end");
  }
  add_attributes(rule(1, "#777"), {{"stroke-dasharray", "4 3"}});

  // A long title shrinks to fit.
  const double size = std::min(13.0, 1.6 * width / static_cast<double>(title.size()));
  add_attributes(write(left_ + width / 2, bottom_ - kPanelHeight - 10, title, "middle"),
                 {{"font-size", pixels(size)}, {"font-weight", "bold"}});
  label(width / 2, layout_.label_height + 16, layout_.x_title);
  write_upright(left_ - 38, bottom_ - kPanelHeight / 2, layout_.y_title, "middle");
}

void SvgFigure::line(Point from, Point to, std::string_view colour) {
  add_attributes(segment(from, to, colour), {{"stroke-width", "2"}});
}

void SvgFigure::dot(Point point, std::string_view colour, std::string_view tip) {
  const pugi::xml_node circle = add_element(svg_, "circle",
                                            {{"cx", pixels(left_ + point.x)},
                                             {"cy", pixels(pixel_y(point.y))},
                                             {"r", "3.5"},
                                             {"fill", colour}});
  add_element(circle, "title", {}, tip);
}

void SvgFigure::bar(Point corner, double width, double height, std::string_view colour,
                    std::string_view tip) {
  const pugi::xml_node box = rectangle(left_ + corner.x, pixel_y(corner.y + height), width,
                                       height / most_ * kPanelHeight, colour);
  add_element(box, "title", {}, tip);
}

void SvgFigure::label(double x, double depth, std::string_view text) {
  write(left_ + x, bottom_ + depth, text, "middle");
}

void SvgFigure::upright_label(double x, std::string_view text) {
  write_upright(left_ + x + 4, bottom_ + 5, text, "end");
}

pugi::xml_node SvgFigure::segment(Point from, Point to, std::string_view colour) {
  const std::string path = fmt::format("M{:.2f} {:.2f}L{:.2f} {:.2f}", left_ + from.x,
                                       pixel_y(from.y), left_ + to.x, pixel_y(to.y));
  return add_element(svg_, "path", {{"d", path}, {"stroke", colour}});
}

pugi::xml_node SvgFigure::rectangle(double x, double y, double width, double height,
                                    std::string_view colour) {
  return add_element(svg_, "rect",
                     {{"x", pixels(x)},
                      {"y", pixels(y)},
                      {"width", pixels(width)},
                      {"height", pixels(height)},
                      {"fill", colour}});
}

pugi::xml_node SvgFigure::write(double x, double y, std::string_view text,
                                std::string_view anchor) {
  return add_element(svg_, "text", {{"x", pixels(x)}, {"y", pixels(y)}, {"text-anchor", anchor}},
                     text);
}

void SvgFigure::write_upright(double x, double y, std::string_view text, std::string_view anchor) {
  add_attributes(write(x, y, text, anchor),
                 {{"transform", fmt::format("rotate(-90 {:.2f} {:.2f})", x, y)}});
}

double SvgFigure::pixel_y(double value) const { return bottom_ - value / most_ * kPanelHeight; }

}  // namespace txc
