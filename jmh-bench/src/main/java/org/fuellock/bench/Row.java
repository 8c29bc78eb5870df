package org.fuellock.bench;

import java.util.List;
import java.util.stream.Stream;

/**
 * One of our locks against a peer, under one load.
 *
 * @param variant what tells it from the other rows with its title, or nothing
 * @param metrics what is compared, the main figure first
 */
record Row(
    Group group,
    String name,
    String title,
    String variant,
    Trial ours,
    Peer peer,
    List<Metric> metrics,
    List<Floor> floors)
    implements Entry {

  /** Rows that share a table on the page. They have the same metrics. */
  record Group(String section, String heading, boolean isCharted) {}

  record Peer(String label, Trial trial) {}

  record Comparison(Metric metric, Estimate ours, Estimate peer) {
    /** Always ours over the peer's. The metric says whether high or low is better. */
    Estimate ratio() {
      return ours.over(peer);
    }
  }

  @Override
  public String section() {
    return group.section;
  }

  String description() {
    return variant.isEmpty() ? title : title + ", " + variant;
  }

  @Override
  public Stream<Reading> readings() {
    return Stream.concat(metrics.stream(), floors.stream().map(Floor::metric))
        .flatMap(metric -> Stream.of(new Reading(ours, metric), new Reading(peer.trial, metric)));
  }

  Comparison compare(Metric metric, Results results) {
    return new Comparison(metric, results.get(ours, metric), results.get(peer.trial, metric));
  }
}
