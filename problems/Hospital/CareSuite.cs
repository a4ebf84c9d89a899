// A suite names its problems by id, so it can be declared beside any one of them.
[assembly: Suite("care", "1.0", "The four health and care simulators.", """["hospital", "homeless-care", "ems", "clinic"]""")]
