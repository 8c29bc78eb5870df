<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.fuellock</groupId>
    <artifactId>fuellock-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>examples</artifactId>
  <name>Fuellock examples</name>
  <description>The paper's programs, programs that hang, and the demo.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <example>all</example>
    <race.skip>false</race.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>locks</artifactId>
    </dependency>
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>test-support</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- mvn -q -Pdemo package, or for one example, mvn -q -Pdemo package -Dexample=NAME -->
    <profile>
      <id>demo</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <configuration>
              <executable>${java.home}/bin/java</executable>
            </configuration>
            <executions>
              <execution>
                <id>examples</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-Dfuellock.ghost=true -Dfuellock.print=off -classpath %classpath org.fuellock.examples.Main ${example}</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>race</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <skip>${race.skip}</skip>
                  <commandlineArgs>-Dfuellock.ghost=false -classpath %classpath org.fuellock.examples.Race</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>one-example</id>
      <activation>
        <property>
          <name>example</name>
        </property>
      </activation>
      <properties>
        <race.skip>true</race.skip>
      </properties>
    </profile>
  </profiles>
</project>
