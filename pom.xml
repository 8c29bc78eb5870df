<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.fuellock</groupId>
  <artifactId>fuellock-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Fuellock</name>
  <description>NUMA-aware locks whose waits pay fuel, so that a hang becomes an exception.</description>

  <modules>
    <module>test-support</module>
    <module>ghost-runtime</module>
    <module>locks</module>
    <module>agent</module>
    <module>examples</module>
    <module>jmh-bench</module>
    <module>simulator</module>
    <module>jcstress-tests</module>
    <module>model-tests</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-19T00:00:00Z</project.build.outputTimestamp>
    <!-- ThreadPriorityCheck forbids Thread.yield(), which is how a waiter makes room for a holder.
         LockNotBeforeTry forbids unlocking elsewhere, which is what these locks are for. -->
    <errorprone.checks>-Xplugin:ErrorProne -Xep:ThreadPriorityCheck:OFF -Xep:LockNotBeforeTry:OFF -XepExcludedPaths:.*/target/generated-.*</errorprone.checks>
    <nullaway.checks>-Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.fuellock</nullaway.checks>
    <!-- The last release that runs on JDK 17. -->
    <formatter.version>1.28.0</formatter.version>
    <!-- JUnit tags. The profiles "slow" and "all" change them. -->
    <tests.only/>
    <tests.left>slow</tests.left>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.fuellock</groupId>
        <artifactId>ghost-runtime</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.fuellock</groupId>
        <artifactId>locks</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.fuellock</groupId>
        <artifactId>test-support</artifactId>
        <version>${project.version}</version>
        <scope>test</scope>
      </dependency>
      <dependency>
        <groupId>com.google.guava</groupId>
        <artifactId>guava</artifactId>
        <version>33.8.0-jre</version>
      </dependency>
      <dependency>
        <groupId>org.jctools</groupId>
        <artifactId>jctools-core</artifactId>
        <version>4.0.7</version>
      </dependency>
      <dependency>
        <groupId>org.jetbrains.lincheck</groupId>
        <artifactId>lincheck</artifactId>
        <version>3.7</version>
        <scope>test</scope>
      </dependency>
      <dependency>
        <groupId>com.tngtech.archunit</groupId>
        <artifactId>archunit</artifactId>
        <version>1.5.1</version>
        <scope>test</scope>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.4.0</version>
          <executions>
            <execution>
              <goals>
                <goal>jar-no-fork</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.12.0</version>
          <configuration>
            <!-- "missing" wants a @param and a @return even where the summary has said it. -->
            <doclint>all,-missing</doclint>
            <failOnWarnings>true</failOnWarnings>
            <notimestamp>true</notimestamp>
            <quiet>true</quiet>
            <detectOfflineLinks>false</detectOfflineLinks>
          </configuration>
          <executions>
            <execution>
              <goals>
                <goal>jar</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <groupId>com.github.siom79.japicmp</groupId>
          <artifactId>japicmp-maven-plugin</artifactId>
          <version>0.27.0</version>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <showWarnings>true</showWarnings>
          <compilerArgs>
            <arg>-Werror</arg>
            <!-- "exports" would have us force the optional JSpecify and JUnit on every user. -->
            <arg>-Xlint:all,-processing,-exports</arg>
            <arg>-XDcompilePolicy=simple</arg>
            <arg>--should-stop=ifError=FLOW</arg>
          </compilerArgs>
          <annotationProcessorPaths>
            <path>
              <groupId>com.google.errorprone</groupId>
              <artifactId>error_prone_core</artifactId>
              <!-- The last release that runs on JDK 17. -->
              <version>2.42.0</version>
            </path>
            <path>
              <groupId>com.uber.nullaway</groupId>
              <artifactId>nullaway</artifactId>
              <version>0.14.4</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${errorprone.checks} ${nullaway.checks}</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <useModulePath>false</useModulePath>
              <compilerArgs combine.children="append">
                <arg>${errorprone.checks} -Xep:NullAway:OFF</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <!-- The mode is fixed for the life of a JVM, so every test runs in two of them. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <useModulePath>false</useModulePath>
          <groups>${tests.only}</groups>
          <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          <systemPropertyVariables>
            <!-- ArchUnit logs through SLF4J, which would warn that nobody listens. -->
            <slf4j.internal.verbosity>ERROR</slf4j.internal.verbosity>
            <!-- Most violations in these tests are meant. -->
            <fuellock.print>off</fuellock.print>
          </systemPropertyVariables>
          <properties>
            <configurationParameters>
              junit.jupiter.execution.timeout.default = 60 s
              junit.jupiter.execution.timeout.thread.mode.default = SEPARATE_THREAD
            </configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <argLine>-Dfuellock.ghost=false</argLine>
              <excludedGroups>checked, ${tests.left}</excludedGroups>
              <reportNameSuffix>erased</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>checked</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-Dfuellock.ghost=true</argLine>
              <excludedGroups>erased, ${tests.left}</excludedGroups>
              <reportNameSuffix>checked</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
              <include>.ci/*/src/*/java/**/*.java</include>
            </includes>
            <googleJavaFormat>
              <version>${formatter.version}</version>
            </googleJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>newer-jdk</id>
      <activation>
        <jdk>[21,)</jdk>
      </activation>
      <properties>
        <formatter.version>1.30.0</formatter.version>
      </properties>
    </profile>

    <!-- What a plain build leaves out. -->
    <profile>
      <id>slow</id>
      <properties>
        <tests.only>slow</tests.only>
        <tests.left>nothing</tests.left>
      </properties>
    </profile>

    <profile>
      <id>all</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <properties>
        <tests.left>nothing</tests.left>
      </properties>
    </profile>

    <profile>
      <id>demo</id>
      <properties>
        <maven.test.skip>true</maven.test.skip>
        <maven.javadoc.skip>true</maven.javadoc.skip>
      </properties>
    </profile>

    <!-- For .ci/api-diff, which puts the old jars in the folder api.baseline. -->
    <profile>
      <id>api-diff</id>
      <activation>
        <property>
          <name>api.baseline</name>
        </property>
      </activation>
      <build>
        <pluginManagement>
          <plugins>
            <plugin>
              <groupId>com.github.siom79.japicmp</groupId>
              <artifactId>japicmp-maven-plugin</artifactId>
              <configuration>
                <oldVersion>
                  <file>
                    <path>${api.baseline}/${project.artifactId}.jar</path>
                  </file>
                </oldVersion>
                <parameter>
                  <onlyModified>true</onlyModified>
                  <excludes>
                    <exclude>org.fuellock.*.internal</exclude>
                  </excludes>
                  <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                  <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                </parameter>
              </configuration>
              <executions>
                <execution>
                  <phase>verify</phase>
                  <goals>
                    <goal>cmp</goal>
                  </goals>
                </execution>
              </executions>
            </plugin>
          </plugins>
        </pluginManagement>
      </build>
    </profile>

    <!-- mvn -Pmutation -pl ghost-runtime -am test-compile, or -pl locks. The report is in
         target/pit-reports. -Dmutation.classes=GLOB,GLOB narrows the run. -->
    <profile>
      <id>mutation</id>
      <properties>
        <mutation.classes>org.fuellock.ghost.*,org.fuellock.locks.*</mutation.classes>
        <mutation.checked>true</mutation.checked>
        <mutation.otherMode>erased</mutation.otherMode>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>${mutation.classes}</targetClasses>
              <targetTests>org.fuellock.*</targetTests>
              <!-- These only word the reports. -->
              <excludedClasses>org.fuellock.ghost.internal.report.*</excludedClasses>
              <excludedMethods>toString</excludedMethods>
              <excludedGroups>${mutation.otherMode}</excludedGroups>
              <!-- These take seconds each, and a survivor runs every test that covers it. -->
              <excludedTestClasses>*.hangs.Order*,*.StormTest,*.ParkingTest</excludedTestClasses>
              <parseSurefireConfig>false</parseSurefireConfig>
              <jvmArgs>-Dfuellock.ghost=${mutation.checked},-Dmutation.run=true,-Dfuellock.print=off,-XX:TieredStopAtLevel=1,-XX:+UseSerialGC</jvmArgs>
              <threads>3</threads>
              <timeoutConstant>2000</timeoutConstant>
              <outputFormats>HTML,CSV</outputFormats>
              <failWhenNoMutations>false</failWhenNoMutations>
            </configuration>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- With the profile above. Checked waiters wake by themselves, which hides a lost wake-up. -->
    <profile>
      <id>mutation-erased</id>
      <properties>
        <mutation.checked>false</mutation.checked>
        <mutation.otherMode>checked</mutation.otherMode>
      </properties>
    </profile>
  </profiles>
</project>
