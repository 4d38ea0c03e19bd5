<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.ndarrayspark</groupId>
    <artifactId>ndarray-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>ndarray-examples</artifactId>
  <description>Runnable jobs and SQL.</description>

  <dependencies>
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-catalyst-extensions</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.compat}</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-format</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-catalyst-extensions</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
