package io.github.ndarrayspark.udfs.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import scala.Function1;
import scala.PartialFunction;
import scala.collection.immutable.Nil$;
import scala.runtime.AbstractPartialFunction;

/** Conversions to and from Scala collections that compile against Scala 2.12 and 2.13 alike. */
public final class Scala {
  private Scala() {}

  /** Returns a Scala list, which is a {@code Seq} in both versions' sense. */
  @SuppressWarnings("unchecked") // Nil is a list of every type.
  public static <T> scala.collection.immutable.List<T> seq(List<? extends T> items) {
    var result = (scala.collection.immutable.List<T>) (Object) Nil$.MODULE$;
    for (int i = items.size() - 1; i >= 0; i--) {
      result = new scala.collection.immutable.$colon$colon<>(items.get(i), result);
    }
    return result;
  }

  public static <T> List<T> list(scala.collection.Iterable<T> items) {
    List<T> result = new ArrayList<>();
    for (var iterator = items.iterator(); iterator.hasNext(); ) {
      result.add(iterator.next());
    }
    return result;
  }

  /** A step for the nodes that pass a test, in the form that Catalyst's transforms take. */
  public static <T> PartialFunction<T, T> where(Predicate<T> test, UnaryOperator<T> step) {
    return new AbstractPartialFunction<>() {
      @Override
      public boolean isDefinedAt(T node) {
        return test.test(node);
      }

      @Override
      @SuppressWarnings("unchecked") // Scala's signature leaves the result type to the caller.
      public <A extends T, B> B applyOrElse(A node, Function1<A, B> otherwise) {
        return test.test(node) ? (B) step.apply(node) : otherwise.apply(node);
      }
    };
  }
}
