package io.github.ndarrayspark.format.internal.wasm;

import com.dylibso.chicory.wasm.Parser;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.Export;
import com.dylibso.chicory.wasm.types.ExternalType;
import com.dylibso.chicory.wasm.types.FunctionBody;
import com.dylibso.chicory.wasm.types.FunctionType;
import com.dylibso.chicory.wasm.types.Instruction;
import com.dylibso.chicory.wasm.types.MemorySection;
import com.dylibso.chicory.wasm.types.OpCode;
import com.dylibso.chicory.wasm.types.SectionId;
import com.dylibso.chicory.wasm.types.ValType;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What a module must be, so that its one memory is all that it can reach or make grow. */
final class Rules {
  private static final int MOST_TABLE_ENTRIES = 1 << 16;
  private static final int MOST_LOCALS = 1 << 18;
  private static final byte[] HEADER = {0, 'a', 's', 'm', 1, 0, 0, 0};

  private static final FunctionType SIGNATURE =
      FunctionType.of(Collections.nCopies(5, ValType.I32), List.of(ValType.I32));

  /** Exceptions, tail calls and calls by reference, which lie among the numbers of plain ones. */
  private static final Set<OpCode> CONTROL =
      Set.of(
          OpCode.THROW,
          OpCode.THROW_REF,
          OpCode.TRY_TABLE,
          OpCode.RETURN_CALL,
          OpCode.RETURN_CALL_INDIRECT,
          OpCode.RETURN_CALL_REF,
          OpCode.CALL_REF);

  private Rules() {}

  /** Parses and validates a module. The message of what it throws names the rule that is broken. */
  static WasmModule parse(byte[] bytes) {
    require(
        Arrays.equals(Arrays.copyOf(bytes, HEADER.length), HEADER),
        "it is not in WebAssembly's binary format");
    require(locals(bytes) <= MOST_LOCALS, "it has over " + MOST_LOCALS + " local variables");
    WasmModule module = Parser.parse(bytes);
    require(module.importSection().importCount() == 0, "it has imports");
    require(
        module.memorySection().map(MemorySection::memoryCount).orElse(0) == 1,
        "it needs exactly one memory");
    require(
        IntStream.range(0, module.tableSection().tableCount())
                .mapToLong(i -> module.tableSection().getTable(i).limits().min())
                .sum()
            <= MOST_TABLE_ENTRIES,
        "its tables have over " + MOST_TABLE_ENTRIES + " entries");
    for (int i = 0; i < module.typeSection().subTypeCount(); i++) {
      require(
          module.typeSection().getSubType(i).compType().funcType() != null,
          "it has garbage-collected types");
    }
    for (FunctionBody body : module.codeSection().functionBodies()) {
      for (Instruction instruction : body.instructions()) {
        if (!isAllowed(instruction.opcode())) {
          throw new IllegalArgumentException("it uses the instruction " + instruction.opcode());
        }
      }
    }
    for (String function : List.of(Sandbox.ENCODE, Sandbox.DECODE)) {
      require(
          exports(module, function),
          "it exports no function `" + function + "` from five i32 to one");
    }
    return module;
  }

  private static boolean isAllowed(OpCode instruction) {
    int code = instruction.opcode();
    boolean isPlain = code <= OpCode.REF_FUNC.opcode() && !CONTROL.contains(instruction);
    return isPlain || (code >>> 8 == 0xFC && instruction != OpCode.TABLE_GROW);
  }

  private static boolean exports(WasmModule module, String function) {
    for (int i = 0; i < module.exportSection().exportCount(); i++) {
      Export export = module.exportSection().getExport(i);
      if (export.name().equals(function) && export.exportType() == ExternalType.FUNCTION) {
        return SIGNATURE.equals(
            module.functionSection().getFunctionType(export.index(), module.typeSection()));
      }
    }
    return false;
  }

  /** A few bytes can declare thousands of locals, and the parser would make each of them. */
  private static long locals(byte[] bytes) {
    NodeReader sections = new NodeReader(bytes, HEADER.length, bytes.length - HEADER.length);
    long locals = 0;
    while (sections.remaining() > 0) {
      boolean isCode = sections.varint() == SectionId.CODE;
      NodeReader section = sized(sections);
      for (long functions = isCode ? section.varint() : 0; functions > 0; functions--) {
        NodeReader body = sized(section);
        for (long groups = body.varint(); groups > 0; groups--) {
          locals += body.count("a number of locals", 0, Integer.MAX_VALUE);
          require(body.varint() >= 0x6F, "it has typed references");
        }
      }
    }
    return locals;
  }

  private static NodeReader sized(NodeReader in) {
    int size = in.count("a size", 0, in.remaining());
    return new NodeReader(in.bytes(), in.skip(size), size);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
