package mcx.gms.it.quick;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.FileHandler;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import mcx.gms.it.rig.Unchecked;

/** Takes the log of this process from the terminal to a file. */
record ServerLog(Path file) {

    ServerLog {
        LogManager.getLogManager().reset();
        Unchecked.run(() -> {
            FileHandler handler = new FileHandler(file.toString().replace("%", "%%"));
            handler.setEncoding("UTF-8");
            handler.setFormatter(new SimpleFormatter());
            Logger.getLogger("").addHandler(handler);
        });
    }

    String text() {
        return Unchecked.get(() -> Files.readString(file));
    }
}
