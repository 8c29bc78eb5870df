package org.fuellock.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** A picture on white, so that it reads on a dark page too. */
public final class Svg {
  public static final String INK = "#1f2328";
  public static final String MUTED = "#59636e";
  public static final String GRID = "#d8dee4";
  public static final String BLUE = "#3b82c4";
  public static final String ORANGE = "#e07b28";
  public static final String GREY = "#a5afb9";

  private final StringBuilder text = new StringBuilder();

  public Svg(int width, int height, String title) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'",
        width, height);
    add(" font-family='Helvetica, Arial, sans-serif' font-size='12'>");
    add("<title>%s</title>", escape(title));
    box(0, 0, width, height, "#ffffff");
    add(
        "<text x='16' y='28' font-size='16' font-weight='bold' fill='%s'>%s</text>",
        INK, escape(title));
  }

  public void box(double x, double y, double width, double height, String colour) {
    add(
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>",
        x, y, width, height, colour);
  }

  void dot(double x, double y) {
    add("<circle cx='%.1f' cy='%.1f' r='2.8' fill='#ffffff' stroke='%s'/>", x, y, INK);
  }

  /** Joins points, given as "x,y x,y", with a line that is solid or dashed. */
  public void line(String points, String colour, boolean dashed) {
    add(
        "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'%s/>",
        points, colour, dashed ? " stroke-dasharray='5 3'" : "");
  }

  public void textFrom(double x, double middle, String colour, String words) {
    label(x, middle, "start", colour, words);
  }

  public void textUpTo(double x, double middle, String colour, String words) {
    label(x, middle, "end", colour, words);
  }

  public void textAround(double x, double middle, String colour, String words) {
    label(x, middle, "middle", colour, words);
  }

  private void label(double x, double middle, String anchor, String colour, String words) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>",
        x, middle + 4, anchor, colour, escape(words));
  }

  /** Draws a bar between two values and a whisker of one error around the second. */
  void bar(DoubleUnaryOperator x, double middle, double base, Estimate figure, String colour) {
    span(x.applyAsDouble(base), x.applyAsDouble(figure.value()), middle, 14, colour);
    double error = figure.error();
    if (Double.isFinite(error)) {
      span(
          x.applyAsDouble(figure.value() - error),
          x.applyAsDouble(figure.value() + error),
          middle,
          1,
          INK);
    }
  }

  private void span(double from, double to, double middle, double height, String colour) {
    if (!Double.isNaN(from + to)) {
      box(
          Math.min(from, to),
          middle - height / 2,
          Math.max(1, Math.abs(to - from)),
          height,
          colour);
    }
  }

  public String finish() {
    return text + "</svg>\n";
  }

  @FormatMethod
  private void add(String format, Object... args) {
    text.append(String.format(Locale.ROOT, format, args)).append('\n');
  }

  private static String escape(String words) {
    return words.replace("&", "&amp;").replace("<", "&lt;");
  }
}
