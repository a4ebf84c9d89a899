[assembly: Suite(
    "operations",
    "1.0",
    "Eight classic simulation problems of the SimOpt test bed: stock, queues, a project and an estimate.",
    """
    [
      "activity-network", "continuous-inventory", "newsvendor", "gamma-likelihood",
      "dynamic-newsvendor", "iron-ore", "ambulance-bases", "message-routing"
    ]
    """)]
