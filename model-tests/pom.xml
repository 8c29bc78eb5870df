<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.fuellock</groupId>
    <artifactId>fuellock-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>model-tests</artifactId>
  <name>Fuellock model tests</name>
  <description>Schedules of three and four threads, explored by Lincheck on the real classes and on broken twins.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <!-- Multiplies the number of schedules that each test may explore. -->
    <model.effort>1</model.effort>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>examples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>test-support</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>

      <!-- Each exploration has a child JVM in the mode that it needs, so one execution is enough. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>${tests.left}</excludedGroups>
              <reportNameSuffix combine.self="override"/>
              <systemPropertyVariables>
                <model.effort>${model.effort}</model.effort>
                <model.sources>${project.basedir}/../locks/src/main/java</model.sources>
              </systemPropertyVariables>
              <properties>
                <!-- A child runs one thread at a time, so each core can take a test. -->
                <configurationParameters>
                  junit.jupiter.execution.timeout.default = ${model.effort}0 m
                  junit.jupiter.execution.parallel.enabled = true
                  junit.jupiter.execution.parallel.mode.default = concurrent
                  junit.jupiter.execution.parallel.config.dynamic.max-pool-size-factor = 1
                </configurationParameters>
              </properties>
            </configuration>
          </execution>
          <execution>
            <id>checked</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
