package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The nodes that some results need, in an order to run them. It goes through a batch in chunks, and
 * a lane is used again as soon as its node is done with, so the work stays in the nearest caches.
 */
final class Program {
  static final int CHUNK = 1024;

  private final List<Instruction> instructions = new ArrayList<>();
  private final Map<RowValue, Lane> lanes = new HashMap<>();

  /** Takes a chunk of one result. */
  @FunctionalInterface
  interface Sink {
    void accept(int result, Lane values, int from, int count);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Instruction(RowValue node, Lane[] in, Lane out, int[] results) {}

  Program(List<RowValue> results) {
    Map<RowValue, Integer> uses = new LinkedHashMap<>();
    Map<RowValue, List<Integer>> wanted = new HashMap<>();
    for (int i = 0; i < results.size(); i++) {
      visit(results.get(i), uses);
      wanted.computeIfAbsent(results.get(i), node -> new ArrayList<>()).add(i);
    }
    Map<Boolean, Deque<Lane>> free = Map.of(true, new ArrayDeque<>(), false, new ArrayDeque<>());
    for (RowValue node : List.copyOf(uses.keySet())) {
      boolean isConstant = node.op instanceof Constant;
      Deque<Lane> spare = free.get(node.isFloating());
      Lane out = isConstant || spare.isEmpty() ? new Lane(node.isFloating(), CHUNK) : spare.pop();
      lanes.put(node, out);
      if (isConstant) {
        node.op.run(null, out, CHUNK);
      }
      if (!isConstant || wanted.containsKey(node)) {
        Lane[] in = node.inputs.stream().map(lanes::get).toArray(Lane[]::new);
        int[] sinks = wanted.getOrDefault(node, List.of()).stream().mapToInt(i -> i).toArray();
        instructions.add(new Instruction(node, in, out, sinks));
      }
      node.inputs.forEach(input -> uses.merge(input, -1, Integer::sum));
      Stream.concat(Stream.of(node), node.inputs.stream())
          .distinct()
          .filter(done -> uses.get(done) == 0 && !(done.op instanceof Constant))
          .forEach(done -> free.get(done.isFloating()).push(lanes.get(done)));
    }
  }

  /** Whether it got through: it stops at the first result that is in doubt. */
  boolean run(List<Series> columns, int rows, Sink sink) {
    for (int from = 0; from < rows; from += CHUNK) {
      int count = Math.min(CHUNK, rows - from);
      for (Instruction step : instructions) {
        RowValue node = step.node;
        if (node.source != null) {
          columns
              .get(node.source.column())
              .load(node.source.level(), from, count, step.out.clear(), 0);
        } else if (!(node.op instanceof Constant)) {
          node.op.run(step.in, step.out.clear(), count);
        }
        for (int result : step.results) {
          if (step.out.doubts.validity(count) != null) {
            return false;
          }
          sink.accept(result, step.out, from, count);
        }
      }
    }
    return true;
  }

  /** Lists a node after its inputs, and counts how often each is an input. */
  private static void visit(RowValue node, Map<RowValue, Integer> uses) {
    if (!uses.containsKey(node)) {
      for (RowValue input : node.inputs) {
        visit(input, uses);
        uses.merge(input, 1, Integer::sum);
      }
      uses.put(node, 0);
    }
  }
}
