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
    <example>demo</example>
    <agent.jar>${project.basedir}/../agent/target/agent-${project.version}.jar</agent.jar>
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
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <!-- Has the agent built first, and puts nothing on the class path. -->
    <dependency>
      <groupId>org.fuellock</groupId>
      <artifactId>agent</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Tests that are @NeedsAgent run once its jar is built, and in one mode. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>agent, checked, ${tests.left}</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>checked</id>
            <configuration>
              <excludedGroups>agent, erased, ${tests.left}</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>agent</id>
            <phase>integration-test</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-Dfuellock.ghost=true</argLine>
              <excludedGroups>!agent, ${tests.left}</excludedGroups>
              <reportNameSuffix>agent</reportNameSuffix>
              <systemPropertyVariables>
                <agent.jar>${agent.jar}</agent.jar>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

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
                  <commandlineArgs>-Dfuellock.ghost=true -Dfuellock.print=off "-Dagent.jar=${agent.jar}" -classpath %classpath org.fuellock.examples.Main ${example}</commandlineArgs>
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
