package io.github.ndarrayspark.interchange.internal.netcdf;

import io.jhdf.FractalHeap;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Group;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.jhdf.storage.HdfFileChannel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Lists a group's members. NetCDF writes UTF-8 names but marks them as ASCII, so jhdf's own listing
 * garbles them, and drops one of two that garble alike.
 */
final class Hdf5Links {
  private Hdf5Links() {}

  record Member(String name, long address) {}

  /** The members in the order of their creation, without soft and external links. */
  static List<Member> of(HdfFile structure, Group group) {
    HdfBackingStorage storage = structure.getHdfBackingStorage();
    List<byte[]> stored = new ArrayList<>();
    HdfBackingStorage recording =
        new HdfFileChannel(storage.getFileChannel(), storage.getSuperblock()) {
          @Override
          public ByteBuffer readBufferFromAddress(long address, int length) {
            ByteBuffer buffer = super.readBufferFromAddress(address, length);
            stored.add(Hdf5Layout.bytes(buffer));
            return buffer;
          }
        };
    ObjectHeader header = ObjectHeader.readObjectHeader(recording, group.getAddress());
    if (!header.hasMessageOfType(LinkInfoMessage.class)) {
      return group.getChildren().values().stream()
          .filter(node -> !node.isLink())
          .map(node -> new Member(node.getName(), node.getAddress()))
          .toList();
    }
    List<LinkMessage> links = new ArrayList<>(header.getMessagesOfType(LinkMessage.class));
    LinkInfoMessage info = header.getMessageOfType(LinkInfoMessage.class);
    if (info.getBTreeNameIndexAddress() >= 0) {
      FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
      BTreeV2<LinkNameForIndexedGroupRecord> index =
          new BTreeV2<>(storage, info.getBTreeNameIndexAddress());
      for (LinkNameForIndexedGroupRecord entry : index.getRecords()) {
        ByteBuffer message = heap.getId(entry.getId());
        stored.add(Hdf5Layout.bytes(message));
        links.add(LinkMessage.fromBuffer(message, storage.getSuperblock()));
      }
    }
    return links.stream()
        .filter(link -> link.getLinkType() == LinkMessage.LinkType.HARD)
        .sorted(Comparator.comparingLong(LinkMessage::getCreationOrder))
        .map(link -> new Member(name(link, stored), link.getHardLinkAddress()))
        .toList();
  }

  /** A garbled name has one character for each of the bytes just before the member's address. */
  private static String name(LinkMessage link, List<byte[]> stored) {
    String garbled = link.getLinkName();
    int length = garbled.length();
    for (byte[] bytes : garbled.contains("\uFFFD") ? stored : List.<byte[]>of()) {
      ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = 0; at + length + Long.BYTES <= bytes.length; at++) {
        if (buffer.getLong(at + length) == link.getHardLinkAddress()
            && new String(bytes, at, length, StandardCharsets.US_ASCII).equals(garbled)) {
          return new String(bytes, at, length, StandardCharsets.UTF_8);
        }
      }
    }
    return garbled;
  }
}
