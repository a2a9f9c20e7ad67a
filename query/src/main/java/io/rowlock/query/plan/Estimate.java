package io.rowlock.query.plan;

/**
 * What a part of a plan is expected to give and to cost. A unit of cost is about what reading one
 * row in a scan takes.
 *
 * @param rows at each opening, if it is read to its end
 * @param cost at each opening, for the rows that are really going to be read
 * @param setup once, however often it is opened
 */
public record Estimate(double rows, double cost, double setup) {
  /** Products of many tables' sizes stay finite, so that they can still be compared. */
  private static final double MAX = 1e100;

  public Estimate {
    rows = Math.min(rows, MAX);
    cost = Math.min(cost, MAX);
    setup = Math.min(setup, MAX);
  }

  public double total(double openings) {
    return setup + openings * cost;
  }

  /** That of an operator above it, which gives so many rows and adds so much. */
  public Estimate then(double newRows, double moreCost) {
    return new Estimate(newRows, cost + moreCost, setup);
  }
}
