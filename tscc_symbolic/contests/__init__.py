"""What users describe: crowds, reward rules, weights and arrival logs."""
