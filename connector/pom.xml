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

  <artifactId>ndarray-connector</artifactId>
  <description>The ndarray data source and catalog.</description>

  <dependencies>
    <!-- Before format, one of whose classes it replaces. -->
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-errors</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-format</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.ndarrayspark</groupId>
      <artifactId>ndarray-interchange</artifactId>
      <version>${project.version}</version>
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
  </dependencies>

  <profiles>
    <profile>
      <!-- Repeats the tests that move data, under a Kryo that knows none of our classes. -->
      <id>kryo</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>kryo</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>kryo</groups>
                  <reportNameSuffix>kryo</reportNameSuffix>
                  <systemPropertyVariables>
                    <spark.serializer>org.apache.spark.serializer.KryoSerializer</spark.serializer>
                    <spark.kryo.registrationRequired>true</spark.kryo.registrationRequired>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
