package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import mcx.gms.it.rig.Installation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The benchmark runs. Its figures are not judged here. */
@Tag("interop")
@EnabledIfSystemProperty(named = "bench", matches = "true", disabledReason = "It takes over two minutes: -Dbench")
class BenchIT {

    @Test
    void comparesWithKamailioAndLeavesNothingBehind(@TempDir Path directory) {
        Installation.Result bench = Installation.execute(
                Map.of("JAVA_OPTS", Installation.QUICK_START),
                Installation.PROJECT.resolve("deploy/gms").toString(),
                "bench",
                "--in",
                directory.toString(),
                "--port-offset",
                "10900",
                "--work",
                "element,subscribe,profile",
                "--warm-up",
                "1",
                "--rounds",
                "1",
                "--seconds",
                "1");

        assertThat(bench.status()).as(bench.output()).isZero();
        assertThat(bench.output()
                        .lines()
                        .filter(line ->
                                line.matches("\\| (element GET|SUBSCRIBE|profile GET).*\\d\\.\\d\\d to .* 0, 0 \\|")))
                .as(bench.output())
                .hasSize(3);
        assertThat(directory).isEmptyDirectory();
    }
}
