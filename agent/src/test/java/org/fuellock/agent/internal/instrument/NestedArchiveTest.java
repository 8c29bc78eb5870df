package org.fuellock.agent.internal.instrument;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NestedArchiveTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "BOOT-INF/classes/shop/Main.class, true",
    "WEB-INF/classes/, true",
    "shop/Main.class, false",
    "lib/bundled.jar, false",
    "templates/WEB-INF/classes/, false",
    "META-INF/versions/21/shop/Main.class, false"
  })
  void onlyAnInnerFolderOfClassesMakesTheRestALauncher(String entry, boolean isNested)
      throws IOException {
    assertEquals(isNested, NestedArchive.isAllOf(archiveWith(entry)));
  }

  @Test
  void aClassPathWithMoreOnItHasTheProgramsOwnClasses() throws IOException {
    assertFalse(
        NestedArchive.isAllOf(archiveWith("WEB-INF/classes/") + File.pathSeparator + folder));
  }

  @Test
  void aFolderOrADamagedFileIsNoArchive() throws IOException {
    assertFalse(NestedArchive.isAllOf(folder.toString()));
    assertFalse(NestedArchive.isAllOf(Files.writeString(folder.resolve("a.jar"), "x").toString()));
  }

  private String archiveWith(String entry) throws IOException {
    Path file = folder.resolve("app.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      out.putNextEntry(new ZipEntry("launch/Launcher.class"));
      out.putNextEntry(new ZipEntry(entry));
    }
    return file.toString();
  }
}
