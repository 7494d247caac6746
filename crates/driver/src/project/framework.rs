//! Target frameworks: choosing one, and the preprocessor symbols that it defines.

/// A target framework, without any platform after a dash.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Framework {
    family: Family,
    version: [u8; 3],
}

/// From the furthest from .NET 8 to the nearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Family {
    NetFramework,
    Standard,
    /// .NET Core, and .NET from 5 on.
    Core,
}

const NET8: Framework = Framework { family: Family::Core, version: [8, 0, 0] };

/// Every framework that has an `_OR_GREATER` symbol.
const RELEASES: &str = "net20 net30 net35 net40 net45 net451 net452 net46 net461 net462 net47 net471 net472 net48 net481 \
    netstandard1.0 netstandard1.1 netstandard1.2 netstandard1.3 netstandard1.4 netstandard1.5 netstandard1.6 \
    netstandard2.0 netstandard2.1 netcoreapp1.0 netcoreapp1.1 netcoreapp2.0 netcoreapp2.1 netcoreapp2.2 netcoreapp3.0 \
    netcoreapp3.1 net5.0 net6.0 net7.0 net8.0 net9.0 net10.0";

impl Framework {
    pub(super) fn parse(name: &str) -> Option<Self> {
        let name = name.split('-').next()?.to_ascii_lowercase();
        let (prefix, number) = name.split_at(name.find(|digit: char| digit.is_ascii_digit())?);
        let family = match prefix {
            "netstandard" => Family::Standard,
            "netcoreapp" => Family::Core,
            "net" if number.contains('.') || number.len() == 1 => Family::Core,
            "net" => Family::NetFramework,
            _ => return None,
        };
        let parts: Vec<&str> =
            if number.contains('.') { number.split('.').collect() } else { number.matches(|_| true).collect() };
        let mut version = [0; 3];
        for (slot, part) in version.iter_mut().zip(parts) {
            *slot = part.parse().ok()?;
        }
        Some(Self { family, version })
    }

    /// The newest of the names whose code .NET 8 can run; failing that, the first.
    pub(super) fn nearest(names: &[String]) -> Option<String> {
        let rank = |name: &&String| (Self::parse(name).filter(|&framework| framework <= NET8), !name.contains('-'));
        names.iter().rev().max_by_key(rank).cloned()
    }

    pub(super) fn is_net8(self) -> bool {
        self == NET8
    }

    /// Whether a project for this framework can use a library for the other.
    pub(super) fn can_use(self, other: Self) -> bool {
        let standard = match self.family {
            Family::Core if self.version >= [3, 0, 0] => [2, 1, 0],
            Family::Core if self.version >= [2, 0, 0] => [2, 0, 0],
            Family::Core => [1, 6, 0],
            Family::NetFramework if self.version >= [4, 6, 1] => [2, 0, 0],
            Family::NetFramework if self.version >= [4, 5, 0] => [1, 1, 0],
            Family::NetFramework | Family::Standard => [0; 3],
        };
        if self.family == other.family {
            other.version <= self.version
        } else {
            other.family == Family::Standard && other.version <= standard
        }
    }

    pub(super) fn identifier(self) -> &'static str {
        match self.family {
            Family::NetFramework => ".NETFramework",
            Family::Standard => ".NETStandard",
            Family::Core => ".NETCoreApp",
        }
    }

    /// The properties that the SDK derives from `TargetFramework`.
    pub(super) fn properties(self) -> [(&'static str, String); 3] {
        let [major, minor, patch] = self.version;
        let version = if patch == 0 { format!("v{major}.{minor}") } else { format!("v{major}.{minor}.{patch}") };
        [
            ("TargetFrameworkIdentifier", self.identifier().to_owned()),
            ("TargetFrameworkMoniker", format!("{},Version={version}", self.identifier())),
            ("TargetFrameworkVersion", version),
        ]
    }

    pub(super) fn symbols(self) -> Vec<String> {
        let mut symbols = vec![self.identifier()[1..].to_ascii_uppercase()];
        symbols.extend((self.family == Family::Core && self.version[0] >= 5).then(|| "NET".to_owned()));
        for name in RELEASES.split_whitespace() {
            let symbol = name.to_ascii_uppercase().replace('.', "_");
            if let Some(release) = Self::parse(name).filter(|release| release.family == self.family && *release <= self)
            {
                symbols.push(format!("{symbol}_OR_GREATER"));
                symbols.extend((release == self).then_some(symbol));
            }
        }
        symbols
    }
}
