<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rowlock</groupId>
    <artifactId>rowlock</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rowlock-frontend</artifactId>
  <description>What the connections of every protocol need.</description>

  <properties>
    <argLine>${test.flags}</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.rowlock</groupId>
      <artifactId>rowlock-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.rowlock</groupId>
      <artifactId>rowlock-query</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The tests of the protocols and of their clients use this module's server fixture. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
