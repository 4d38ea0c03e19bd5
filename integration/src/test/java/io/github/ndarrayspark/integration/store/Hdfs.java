package io.github.ndarrayspark.integration.store;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** The HDFS cluster on loopback that all tests in a JVM share. It stops with the JVM. */
public final class Hdfs {
  private static MiniDFSCluster cluster;

  private Hdfs() {}

  /** A location that no other test uses. */
  public static synchronized String newFolder() {
    if (cluster == null) {
      try {
        File folder = Files.createTempDirectory("ndarray-hdfs").toFile();
        Configuration configuration = new Configuration();
        configuration.set("dfs.namenode.rpc-bind-host", "127.0.0.1");
        configuration.set("dfs.namenode.http-bind-host", "127.0.0.1");
        cluster = new MiniDFSCluster.Builder(configuration, folder).numDataNodes(1).build();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtil.fullyDelete(folder)));
        cluster.waitActive();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return cluster.getURI() + "/" + UUID.randomUUID();
  }
}
