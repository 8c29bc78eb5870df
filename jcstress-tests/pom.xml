<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.fuellock</groupId>
    <artifactId>fuellock-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jcstress-tests</artifactId>
  <name>Fuellock jcstress tests</name>
  <description>Races between two threads on every lock, and broken locks that must lose them.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <jcstress.version>0.16</jcstress.version>
    <jcstress.skip>${skipTests}</jcstress.skip>
    <!-- 0 is the short run. -->
    <jcstress.minutes>0</jcstress.minutes>
    <jcstress.only>erased-all/(Mutual|Probe)|TWIN_WITHOUT_CAS</jcstress.only>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>locks</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jcstress</groupId>
              <artifactId>jcstress-core</artifactId>
              <version>${jcstress.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <!-- The processor would write an empty list of tests, which hides the real one. -->
              <proc>none</proc>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>jcstress</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${jcstress.skip}</skip>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>-classpath</argument>
                <classpath/>
                <argument>org.fuellock.stress.Launcher</argument>
                <argument>${project.build.directory}/jcstress</argument>
                <argument>${jcstress.minutes}</argument>
                <argument>${jcstress.only}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>slow</id>
      <properties>
        <jcstress.only>.*</jcstress.only>
      </properties>
    </profile>
    <profile>
      <id>all</id>
      <properties>
        <jcstress.only>.*</jcstress.only>
      </properties>
    </profile>
    <profile>
      <id>jcstress-long</id>
      <properties>
        <jcstress.minutes>10</jcstress.minutes>
        <jcstress.only>.*</jcstress.only>
        <jcstress.skip>false</jcstress.skip>
      </properties>
    </profile>
  </profiles>
</project>
