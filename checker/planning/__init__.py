"""What can be said of rule sets without data: requirements, differences, choices and forms."""
