package org.fuellock.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** A Markdown table. Its columns are padded, so that a terminal can show the same text. */
public final class Grid {
  private Grid() {}

  public static String of(List<String> header, Stream<List<String>> body) {
    List<List<String>> lines =
        new ArrayList<>(List.of(header, Collections.nCopies(header.size(), "---")));
    body.forEach(lines::add);
    int[] widths = new int[header.size()];
    Arrays.setAll(
        widths, i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElseThrow());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        text.append("| ")
            .append(line.get(i))
            .append(" ".repeat(widths[i] - line.get(i).length() + 1));
      }
      text.append("|\n");
    }
    return text.append('\n').toString();
  }
}
