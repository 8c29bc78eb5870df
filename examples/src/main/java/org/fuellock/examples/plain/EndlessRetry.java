package org.fuellock.examples.plain;

/** An optimistic update is retried with the version that it first read, which is stale for good. */
public final class EndlessRetry {

  private static final class Row {
    private int version;

    boolean update(int expectedVersion) {
      if (version != expectedVersion) {
        return false;
      }
      version++;
      return true;
    }
  }

  private EndlessRetry() {}

  public static void main(String... args) {
    Row row = new Row();
    int seen = row.version;
    row.update(seen); // Another client gets there first.
    long attempts = 1;
    while (!row.update(seen)) {
      attempts++;
    }
    System.out.println("updated at attempt " + attempts);
  }
}
